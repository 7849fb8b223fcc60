const assert = require("node:assert/strict");
const wban = require("../../dist/src");
const { bodyOf, PART_NAMES } = require("../../dist/src/propagation/body/anatomy");
const { antennaOn } = require("../../dist/src/propagation/body/antenna");
const { detourRound } = require("../../dist/src/propagation/body/detour");
const { fromAxis, skinAt, toOwn } = require("../../dist/src/propagation/body/part");
const { Passage } = require("../../dist/src/propagation/body/passage");
const { SITES } = require("../../dist/src/propagation/body/sites");
const { between, dot } = require("../../dist/src/propagation/body/vector");
const { RUN, WALK } = require("../../dist/src/propagation/motion/gaits");
const { MOTIONS } = require("../../dist/src/propagation/motion/postures");
const { fitGaits } = require("../fit/gaits");
const { fc, holds } = require("../support/properties");
const { sharedFolder } = require("../support/shared");
const { correlation, near, sum } = require("../support/statistics");

const AXES = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
const RADIUS_M = 0.15;
const upright = (bottomM, topM, radii = [RADIUS_M, RADIUS_M, RADIUS_M]) => ({
  start: [0, 0, bottomM],
  axes: AXES,
  radii,
  length: (topM - bottomM) / radii[2],
});
const at = (radiusM, angleRad, z = 0) => [radiusM * Math.cos(angleRad), radiusM * Math.sin(angleRad), z];
const creptM = ({ bends }) => sum(bends.map(({ lengthM }) => lengthM));
const standing = (build) => bodyOf({ heightCm: 171, ...build }, MOTIONS.standing.poseAt(0));

describe("the ways round a part of the body", () => {
  // From a radius r, the tangent to a circle of radius a is √(r² − a²) long, and saves an arc of acos(a/r).
  const OFF_M = 0.16;
  const [tangentM, savedRad] = [Math.sqrt(OFF_M ** 2 - RADIUS_M ** 2), Math.acos(RADIUS_M / OFF_M)];

  for (const [shape, part] of Object.entries({ cylinder: upright(-1, 1), sphere: upright(0, 0) })) {
    it(`are two tangents and an arc, on each side of a ${shape}`, () => {
      const { ways } = detourRound(part, at(OFF_M, 0), at(OFF_M, 2));
      [2, 2 * Math.PI - 2].forEach((angleRad, i) => {
        const arcM = RADIUS_M * (angleRad - 2 * savedRad);
        near(ways[i].lengthM, 2 * tangentM + arcM, 1e-3 * arcM);
        near(creptM(ways[i]), arcM, 1e-3 * arcM);
        for (const { radiusM } of ways[i].bends) near(radiusM, RADIUS_M, 1e-6);
      });
    });
  }

  it("are close to a helix, whose radius of curvature is a/cos² of its pitch", () => {
    const [{ bends, lengthM }] = detourRound(upright(-1, 1), at(OFF_M, 0), at(OFF_M, 2.5, 0.3)).ways;
    const [arcM, aroundM] = [0, 2 * tangentM].map((straightM) => straightM + RADIUS_M * (2.5 - 2 * savedRad));
    const slant = Math.hypot(aroundM, 0.3) / aroundM;
    near(lengthM / (aroundM * slant), 1, 0.01);
    // The creeping loss is in proportion to the integral of radius^(−2/3).
    const integral = sum(bends.map((bend) => bend.lengthM * bend.radiusM ** (-2 / 3)));
    near(integral / (arcM * slant * (RADIUS_M * slant ** 2) ** (-2 / 3)), 1, 0.03);
  });

  it("do not creep along a straight side", () => {
    const [way] = detourRound(upright(-0.5, 0.5), [0.05, 0, -1], [0.05, 0, 1]).ways;
    const turnRad = Math.asin(RADIUS_M / Math.hypot(0.05, 0.5)) - Math.atan2(0.05, 0.5);
    near(creptM(way), 2 * RADIUS_M * turnRad, 1e-4);
  });

  it("count a joint once, where two parts overlap, and two separate parts twice", () => {
    const excessM = (...parts) => new Passage(parts, { point: [-1, 0.05, 0] }, { point: [1, 0.05, 0] }).lengthM - 2;
    near(excessM(upright(-1, 0), upright(0, 1)), excessM(upright(-1, 1)), 1e-9);
    const [one, other] = [-0.4, 0.4].map((x) => ({ ...upright(-1, 1), start: [x, 0, -1] }));
    near(excessM(one, other), excessM(one) + excessM(other), 1e-9);
  });

  it("lie on the skin, are the same both ways, and are no shorter than the straight line", () => {
    const coordinate = fc.integer({ min: -400, max: 400 }).map((mm) => mm / 1000 + 1e-4);
    const point = fc.tuple(coordinate, coordinate, coordinate);
    const part = upright(-0.2, 0.2, [0.15, 0.1, 0.08]);
    let blocked = 0;
    holds(
      fc.property(fc.noBias(point), fc.noBias(point), (a, b) => {
        fc.pre([a, b].every((end) => fromAxis(part, toOwn(part, end)) > 1.03));
        const [there, back] = [detourRound(part, a, b), detourRound(part, b, a)];
        assert.equal(Boolean(there), Boolean(back));
        there?.ways.forEach((way, i) => {
          blocked++;
          near(way.lengthM, back.ways[i].lengthM, 1e-6);
          assert.ok(way.lengthM >= between(a, b));
          for (const one of way.points) near(fromAxis(part, toOwn(part, one)), 1, 1e-6);
        });
      }),
    );
    assert.ok(blocked > 100);
  });
});

describe("the body", () => {
  it("reaches from the ankles to its height, and has the girth that is typed", () => {
    const body = standing({ heightCm: 190, girthCm: 110 });
    const [trunk, head, shank] = ["trunk", "head", "left shank"].map((name) => body[PART_NAMES.indexOf(name)]);
    near(skinAt(head, head.length + 1, 0).point[2], 1.9, 1e-9);
    near(skinAt(shank, shank.length, 0).point[2], 0.039 * 1.9, 2e-3);
    const ring = (i) => skinAt(trunk, 1, (2 * Math.PI * i) / 1000).point;
    near(sum(Array.from({ length: 1000 }, (_, i) => between(ring(i), ring(i + 1)))), 1.1, 1e-4);
  });

  it("keeps each part's axes square and its front to the front, whatever the pose", () => {
    for (const motion of Object.values(MOTIONS))
      for (const { axes } of bodyOf({ heightCm: 171 }, motion.poseAt(0.2)))
        axes.forEach((axis, i) => axes.forEach((other, j) => near(dot(axis, other), Number(i === j), 1e-9)));
    const sitting = bodyOf({ heightCm: 171 }, MOTIONS.sitting.poseAt(0));
    assert.ok(
      antennaOn(standing(), "left-thigh").facing[1] > 0.99 && antennaOn(sitting, "left-thigh").facing[2] > 0.99,
    );
  });

  it("has its front pockets on the thighs, and its back pockets behind", () => {
    const [front, back] = ["right-pocket", "right-back-pocket"].map((site) => antennaOn(standing(), site).point);
    assert.ok(front[0] < 0 && back[0] < 0 && front[1] > 0.05 && back[1] < -0.05);
    assert.deepEqual(Object.keys(SITES).slice(17, 19), ["right-ankle", "left-pocket"]);
  });

  it("gives a distance model the way round a stout trunk, and round a runner", () => {
    const distanceMm = (more) =>
      wban.topology(undefined, { mode: "sites", tx: "chest", rx: "back", ...more }).link.distanceMm;
    // Half the girth, and a little for the two antennas' centimetre.
    for (const girthCm of [80, 120]) near(distanceMm({ girthCm }), 5 * girthCm + 5, 5);
    near(distanceMm({ posture: "running" }), distanceMm({ girthCm: 80.2 }), 10);
  });
});

describe("the gaits", () => {
  const degreesOf = ([, forwards, up]) => (180 / Math.PI) * Math.atan2(forwards, -up);

  it("walk with the hips and knees of Winter's normal walk", () => {
    const hips = [19.3, 16.4, 8.5, -0.1, -6.4, -10.6, -7.0, 9.2, 19.5, 21.5];
    const knees = [4.0, 19.8, 18.9, 11.1, 7.7, 13.9, 38.7, 64.1, 53.3, 17.3];
    const likeness = (shift) => {
      const legs = hips.map((_, i) => MOTIONS.walking.poseAt(1.1 * (i / 10 + shift)).left);
      const bent = legs.map(({ thigh, shank }) => degreesOf(thigh) - degreesOf(shank));
      return Math.min(
        correlation(
          hips,
          legs.map(({ thigh }) => degreesOf(thigh)),
        ),
        correlation(knees, bent),
      );
    };
    assert.ok(Math.max(...Array.from({ length: 100 }, (_, i) => likeness(i / 100))) > 0.9);
  });

  it("swing each arm against the leg of its side, and run at 0.76 s a stride with bent elbows", () => {
    for (const { poseAt, periodS } of [MOTIONS.walking, MOTIONS.running]) {
      const sides = Array.from({ length: 20 }, (_, i) => poseAt((periodS * i) / 20).left);
      assert.ok(correlation(...["upperArm", "thigh"].map((bone) => sides.map((side) => side[bone][1]))) < -0.8);
    }
    near(MOTIONS.running.periodS, 0.76, 0.02);
    assert.ok(dot(MOTIONS.running.poseAt(0).left.upperArm, MOTIONS.running.poseAt(0).left.forearm) < 0.5);
  });

  it("are what the script fits to the recordings", function () {
    assert.deepEqual(fitGaits(sharedFolder(this, "motion")), { WALK, RUN });
  });
});
