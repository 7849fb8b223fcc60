const assert = require("node:assert/strict");
const { readFileSync, readdirSync } = require("node:fs");
const { join } = require("node:path");
const wban = require("../../dist/src");
const { withinEffort } = require("../../dist/src/base/effort");
const { directionsOf } = require("../../dist/src/propagation/body/pose");
const { between, dot } = require("../../dist/src/propagation/body/vector");
const { motionOf } = require("../../dist/src/propagation/motion/postures");
const { bvhOf, repeated, strolling } = require("../support/bvh");
const { ENCODINGS } = require("../support/files");
const { fc, holds } = require("../support/properties");
const { sharedFolder } = require("../support/shared");
const { near, nonFiniteIn } = require("../support/statistics");

const recordingIn = async (file, settings) => (await wban.importFile(file, settings)).channels[0].motion;
const motionIn = async (...args) => motionOf("imported", await recordingIn(...args));
const PLAIN = bvhOf(strolling);

async function assertLikePlain(file) {
  const [motion, plain] = [await motionIn(file), await motionIn(PLAIN)];
  for (const timeS of [0, 0.31, 0.8])
    directionsOf(motion.poseAt(timeS)).forEach((one, i) =>
      near(between(one, directionsOf(plain.poseAt(timeS))[i]), 0, 1e-3, `direction ${i}`),
    );
}

/** An exporter's names for the collar, shoulder, elbow, wrist, hip, knee and ankle. # is the side. */
const NAMES = {
  Mixamo: [
    "Left",
    "Right",
    "mixamorig:#Shoulder",
    "mixamorig:#Arm",
    "mixamorig:#ForeArm",
    "mixamorig:#Hand",
    "mixamorig:#UpLeg",
    "mixamorig:#Leg",
    "mixamorig:#Foot",
  ],
  Biped: [
    "L",
    "R",
    "Bip01 # Clavicle",
    "Bip01 # UpperArm",
    "Bip01 # Forearm",
    "Bip01 # Hand",
    "Bip01 # Thigh",
    "Bip01 # Calf",
    "Bip01 # Foot",
  ],
  Unreal: ["l", "r", "clavicle_#", "upperarm_#", "lowerarm_#", "hand_#", "thigh_#", "calf_#", "foot_#"],
  Blender: ["L", "R", "shoulder.#", "upper_arm.#", "forearm.#", "hand.#", "thigh.#", "shin.#", "foot.#"],
  Poser: ["l", "r", "#Collar", "#Shldr", "#ForeArm", "#Hand", "#Thigh", "#Shin", "#Foot"],
  Kinect: ["Left", "Right", "Collar#", "Shoulder#", "Elbow#", "Wrist#", "Hip#", "Knee#", "Ankle#"],
  Acclaim: ["l", "r", "#clavicle", "#humerus", "#radius", "#wrist", "#femur", "#tibia", "#foot"],
  capitals: ["LEFT", "RIGHT", "#COLLAR", "#ARM", "#FOREARM", "#HAND", "#THIGH", "#SHIN", "#FOOT"],
  numbered: [
    "L",
    "R",
    "clavicle01_#",
    "upperarm01_#",
    "lowerarm01_#",
    "wrist01_#",
    "upperleg01_#",
    "lowerleg01_#",
    "foot01_#",
  ],
};
NAMES["a second character"] = [
  "Left",
  "Right",
  ...NAMES.Mixamo.slice(2).map((name) => `${name.replace("mixamorig:", "Carroll_")}1`),
];
NAMES["a copy in Blender"] = ["L", "R", ...NAMES.Blender.slice(2).map((name) => `${name}.001`)];
NAMES["a rig that numbers its bones"] = [
  "L",
  "R",
  "Collar_#",
  "Arm1_#",
  "Arm2_#",
  "Hand_#",
  "Leg1_#",
  "Leg2_#",
  "Foot_#",
];
const PLACES = ["collar", "shoulder", "elbow", "wrist", "hip", "knee", "ankle"];

describe("a BVH motion", () => {
  it("gives the directions of the bones as the trunk sees them, however the person turns", async () => {
    const { left, right, sky } = (
      await motionIn(
        bvhOf(() => ({ pelvis: [-30, 0, 70], "left hip": [90], "left knee": [-90], "right shoulder": [0, -90] })),
      )
    ).poseAt(0);
    const expected = [
      [left.thigh, [0, 1, 0]],
      [left.shank, [0, 0, -1]],
      [right.forearm, [-1, 0, 0]],
      [sky, [0, -0.5, Math.sqrt(0.75)]],
    ];
    for (const [found, direction] of expected) near(between(found, direction), 0, 1e-3);
  });

  for (const [exporter, [left, right, ...names]] of Object.entries(NAMES)) {
    const nameOf = (joint) => {
      const [side, place] = joint.split(" ");
      return place ? names[PLACES.indexOf(place)].replace("#", side === "left" ? left : right) : joint;
    };
    it(`is the same with the joint names of ${exporter}`, () => assertLikePlain(bvhOf(strolling, { nameOf })));
  }

  for (const [how, exporter] of Object.entries({
    "in metres": { unit: 0.01 },
    "with z up": {
      axes: [
        [1, 0, 0],
        [0, 0, -1],
        [0, 1, 0],
      ],
    },
    "with −x up": {
      axes: [
        [0, -1, 0],
        [1, 0, 0],
        [0, 0, 1],
      ],
    },
    "with mirrored axes": {
      axes: [
        [-1, 0, 0],
        [0, 1, 0],
        [0, 0, 1],
      ],
    },
    "with another order of rotations in each joint": { orders: ["XYZ", "XZY", "YXZ", "YZX", "ZXY", "ZYX"] },
    "with positions in every joint": { positions: true },
    "with positions that add to the offsets": { positions: "added" },
    "when it ends at the elbows and knees": { nameOf: (joint) => (/wrist|ankle/.test(joint) ? "" : joint) },
    "with no head": { nameOf: (joint) => (joint === "head" ? "" : joint) },
    "at 120 frames a second": { frames: 120, rateHz: 120 },
  }))
    it(`is the same ${how}`, async () => {
      if (!exporter.rateHz) return assertLikePlain(bvhOf(strolling, exporter));
      const { frameRateHz, durationS } = await recordingIn(bvhOf(strolling, exporter));
      near(frameRateHz, 60, 1e-9);
      near(durationS, 59 / 60, 1e-9);
    });

  for (const piece of ["twist", "elbowPart1", "elbow.001"]) {
    it(`is the same with a joint in the middle of each forearm: ${piece}`, () => {
      const split = (_, side) =>
        `JOINT ${side}_${piece}\n{\nOFFSET 0 -10 0\nCHANNELS 0\nJOINT ${side}_wrist\n{\nOFFSET 0 -15 0`;
      return assertLikePlain(
        PLAIN.replace(/JOINT (\w+)_wrist\n\{\nOFFSET.*/g, split).replace(/(_wrist\n[^}]*\})/g, "$1\n}"),
      );
    });
  }

  it("raises a doubt if a limb's halves cannot be a person's", async () => {
    const { doubts } = await wban.importFile(PLAIN.replace(/(left_wrist\n\{\nOFFSET).*/, "$1 0 -5 0"));
    assert.match(doubts.join(), /"left_shoulder", "left_elbow", "left_wrist" were taken for one limb/);
  });

  it("raises a doubt if its angles look like radians", async () => {
    const { doubts } = await wban.importFile(bvhOf((timeS) => ({ "left hip": [Math.sin(timeS)] })));
    assert.match(doubts.join(), /If its angles are in radians/);
  });

  it("is the same in any encoding, with tabs, and with decimal commas", async () => {
    for (const encode of Object.values(ENCODINGS)) await assertLikePlain(encode(PLAIN));
    await assertLikePlain(PLAIN.replaceAll(" ", "\t").replaceAll("\n{", " {"));
    await assertLikePlain(PLAIN.replace(/(\d)\.(\d)/g, "$1,$2"));
  });

  it("leaves out a first frame in the rest pose", async () => {
    const rest = { "left shoulder": [0, 90], "right shoulder": [0, -90] };
    await assertLikePlain(bvhOf((timeS) => (timeS === 0 ? rest : strolling(timeS - 1 / 30)), { frames: 31 }));
  });

  it("plays forwards and then backwards, at the typed frame rate", async () => {
    const { poseAt, periodS } = await motionIn(PLAIN, { frameRateHz: 58 });
    near(periodS, 1, 1e-9);
    near(poseAt(7 / 58).left.thigh[1], Math.sin((Math.PI / 6) * Math.sin((2 * Math.PI * 7) / 30)), 1e-3);
    for (const timeS of [0.8, 1.2, 3.8]) near(between(poseAt(timeS).left.thigh, poseAt(0.2).left.thigh), 0, 1e-9);
  });

  it("knows when the person stands and when they walk, and counts the seconds of each without a jump", async () => {
    const { activityAt, spentBy } = await motionIn(bvhOf((timeS) => strolling(Math.max(3, timeS)), { frames: 181 }));
    assert.ok(activityAt(1).still === 1 && activityAt(5).still < 0.2);
    for (const timeS of [2, 3, 5, 6, 8, 12, 17]) {
      const [before, after] = [-1e-3, 1e-3].map((stepS) => spentBy(timeS + stepS));
      near((after.still - before.still) / 2e-3, activityAt(timeS).still, 0.05, `at ${timeS} s`);
    }
  });

  it("keeps a size in proportion to its length", async () => {
    const [one, ten] = [await recordingIn(repeated(PLAIN, 10)), await recordingIn(repeated(PLAIN, 100))];
    assert.deepEqual([ten.frames, ten.poses.length], [3000, 10 * one.poses.length]);
  });

  it("is replayed at a cost that does not grow with its length", async () => {
    const [from] = (await wban.importFile(repeated(PLAIN, 300))).channels;
    const { recipe, ...origin } = wban.simulate({ topology: { mode: "sites", posture: "imported" } }, { from });
    // A recipe that this thread has not seen, as one that a worker has read.
    const unseen = [{ ...recipe[0], data: recipe[0].data.replace(/"durationS":\d+/, '"durationS":1') }, recipe[1]];
    assert.ok(withinEffort(1e6, () => wban.replayChannel({ ...origin, recipe: unseen }, 1)));
  });

  it("is refused with the names of the joints that are missing", async () => {
    const without = (pattern) =>
      recordingIn(bvhOf(strolling, { nameOf: (joint) => (pattern.test(joint) ? "" : joint) }));
    await assert.rejects(
      without(/left collar/),
      /These joints are missing: left shoulder, left elbow, left wrist\. .*"pelvis"/,
    );
    await assert.rejects(
      without(/hip/),
      /missing: left hip, left knee, left ankle, right hip, right knee, right ankle\./,
    );
    let count = 0;
    await assert.rejects(
      recordingIn(bvhOf(strolling, { nameOf: () => `Bone${count++}` })),
      /missing: left shoulder, .*right ankle\./,
    );
  });

  it("says what is wrong with a damaged file, and where", async () => {
    const lines = PLAIN.trimEnd().split("\n");
    const changed = (from, change) =>
      lines.map((line, i) => (i === lines.length - from ? change(line) : line)).join("\n");
    const number = lines.length - 4;
    await assert.rejects(
      recordingIn(changed(5, (line) => `${line} 1`)),
      new RegExp(`Line ${number}: this frame has 55 numbers`),
    );
    await assert.rejects(
      recordingIn(changed(5, (line) => line.replace(/^\S+/, "NaN"))),
      /Line \d+: "NaN" is not a number/,
    );
    await assert.rejects(recordingIn(PLAIN.split("MOTION")[0]), /no MOTION part/);
    await assert.rejects(
      recordingIn(PLAIN.replace(/Frame Time.*/, "Frame Time: 0")),
      /frameRateHz: the file has a Frame Time of 0 s/,
    );
    assert.match((await wban.importFile(changed(1, (line) => line.slice(0, 20)))).doubts.join(), /is cut short/);
    assert.match((await wban.importFile(lines.slice(0, -3).join("\n"))).doubts.join(), /has 30 frames, but holds 27/);
  });

  it("gives finite gains or a clear refusal, whatever is cut out of the file", () => {
    const file = bvhOf(strolling, { frames: 4 });
    const link = {
      topology: { mode: "sites", posture: "imported" },
      pathGain: { model: "body" },
      fading: { model: "body" },
    };
    return holds(
      fc.asyncProperty(fc.noBias(fc.nat(file.length)), fc.nat(60), async (at, length) => {
        try {
          const [from] = (await wban.importFile(file.slice(0, at) + file.slice(at + length), { format: "bvh" }))
            .channels;
          assert.equal(nonFiniteIn(wban.simulate(link, { from })), undefined);
        } catch (error) {
          if (!(error instanceof wban.WbanError)) throw error;
        }
      }),
    );
  });

  it("is read from six exporters' files, with knees that bend backwards and one walk that is a run", async function () {
    const folder = sharedFolder(this, "motion");
    const names = readdirSync(folder).filter((name) => name.endsWith(".bvh"));
    assert.equal(names.length, 6);
    for (const name of names) {
      const { channels, doubts } = await wban.importFile(readFileSync(join(folder, name)));
      const { poseAt, periodS } = motionOf("imported", channels[0].motion);
      assert.deepEqual(doubts, [], name);
      for (const { thigh, shank } of [0, 0.1, 0.2, 0.3, 0.4].map((share) => poseAt(share * periodS).left))
        assert.ok(thigh[1] * shank[2] - thigh[2] * shank[1] < 0.1, name);
      // No file starts in the T-pose that its converter added.
      assert.ok(Math.abs(dot(poseAt(0).left.upperArm, [1, 0, 0])) < 0.95, name);
    }
    const run = readFileSync(join(folder, "run.bvh"));
    assert.ok((await motionIn(run, { frameRateHz: 120 })).activityAt(0.7).running > 0.7);
    assert.equal((await motionIn(run)).activityAt(2).running, 0);
  });
});
