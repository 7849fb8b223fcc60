const assert = require("node:assert/strict");
const { mkdirSync, rmSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { controlFor } = require("../../dist/nodes/control/fields");
const { cleanName, seedOf } = require("../../dist/src/flow/student");
const { CATALOG } = require("../../dist/src/link/registry");
const { EXAMPLES } = require("../support/examples");
const { lab } = require("../support/flows");
const { click, picture, settled, tabState } = require("../support/runs");
const { runtime } = require("../support/runtime");
const { within } = require("../support/statistics");

const DISTANCE = { param: "topology.distanceMm", value: "300", min: "200", max: "600", step: "100", personal: true };
const NAMES = Array.from({ length: 4000 }, (_, i) => `s${20260000 + i}`);

const name = (text) => runtime.ask("POST", "tab/tab/student", { name: text });
const lastChannel = () => runtime.at().at(-1).payload;

describe("a student's name", () => {
  it("gives one seed however it is typed, and another seed to each student", () => {
    assert.equal(seedOf(cleanName("  zoe\u0308\t LEE ")), seedOf("Zoë Lee"));
    // 4,000 draws from 10⁸ seeds have 0.08 equal pairs on average, and three or more in 1 case of 12,000.
    assert.ok(new Set(NAMES.map(seedOf)).size >= NAMES.length - 2);
  });

  it("picks each step of a slider, and each entry of a list, equally often", () => {
    for (const [settings, values] of [
      [DISTANCE, [200, 300, 400, 500, 600]],
      [{ param: "noise.levelDb", min: "-0.3", max: "0.05", step: "0.1" }, [-0.3, -0.2, -0.1, 0]],
      [{ param: "pathGain.shadowing", min: "", max: "", step: "" }, [false, true]],
    ]) {
      const picked = NAMES.map((one) => controlFor(one, CATALOG, settings).value);
      assert.deepEqual(new Set(picked), new Set(values));
      const share = 1 / values.length;
      for (const value of values) {
        const found = picked.filter((one) => one === value).length / NAMES.length;
        within(found, share, Math.sqrt((share * (1 - share)) / NAMES.length), String(value));
      }
    }
  });

  describe("on a running tab", () => {
    const flow = (control = DISTANCE) =>
      lab([
        ["control", control],
        ["control", { id: "band", param: "pathGain.band" }],
        ["topology"],
        ["pathGain"],
        ["plot"],
      ]);
    const student = "Student 3";
    const distanceMm = controlFor(student, CATALOG, DISTANCE).value;

    it("sets the seed and locks a personal control, until it is deleted", async () => {
      await runtime.deploy(flow());
      await runtime.ask("POST", "control/control/move", { value: 250 });
      await settled();
      await click();
      assert.equal(lastChannel().trial, 1);
      await name(student);
      assert.match((await picture()).old, /settings have changed/);
      // A moved control sends its last message again, which had the seed from before the name.
      await runtime.ask("POST", "control/band/move", { value: "900mhz" });
      await settled();
      assert.deepEqual([lastChannel().seed, lastChannel().link.distanceMm], [seedOf(student), distanceMm]);
      assert.deepEqual([(await picture()).old, lastChannel().trial], [undefined, 0]);
      assert.match((await runtime.ask("POST", "control/control/move", { value: 200 })).error, /personal/);

      await runtime.redeploy(flow());
      assert.deepEqual([(await picture()).old, (await tabState()).student], [undefined, student]);
      await name("");
      await click();
      assert.deepEqual([lastChannel().seed, lastChannel().link.distanceMm], [1, 250]);
    });

    it("leaves alone a control that is not personal and a seed that the inject node sends, and goes with its tab", async () => {
      const fixed = flow({ ...DISTANCE, value: "350", personal: false });
      fixed.find(({ id }) => id === "go").props.push({ p: "seed", v: "7", vt: "num" });
      await runtime.deploy(fixed);
      await name(student);
      await click();
      assert.deepEqual([lastChannel().seed, lastChannel().link.distanceMm], [7, 350]);
      await runtime.deploy(fixed);
      assert.equal((await tabState()).student, undefined);
    });
  });
});

describe("Share in the editor", () => {
  it("refuses a tab while a node refuses its settings", async () => {
    await runtime.deploy(lab({ topology: { distanceMm: "far" }, plot: {} }));
    assert.match((await runtime.ask("GET", "report/tab/page")).error, /cannot be shared.*topology: Distance: "far"/);
  });
});

describe("the user's own labs", () => {
  it("come first under Labs, in any encoding, and a broken one is named", async () => {
    await runtime.deploy(lab({ plot: {} }));
    const folder = join(runtime.red.settings.userDir, "wban-labs");
    assert.equal((await runtime.ask("GET", "labs/all/names")).length, EXAMPLES.length);
    mkdirSync(folder);
    try {
      const selection = lab({ plot: {} }).slice(1);
      writeFileSync(join(folder, "Week 1.JSON"), `\uFEFF${JSON.stringify(selection)}`, "utf16le");
      for (const file of ["broken.json", "._Week 1.json", "notes.txt"]) writeFileSync(join(folder, file), "[{");
      const names = await runtime.ask("GET", "labs/all/names");
      assert.deepEqual(names.slice(0, 3), ["Week 1", "broken", "00 Start here"]);
      const opened = await runtime.ask("GET", "labs/Week%201/flow");
      assert.deepEqual(opened, [{ id: "tab", type: "tab", label: "Week 1" }, ...selection]);
      assert.match((await runtime.ask("GET", "labs/broken/flow")).error, /^broken\.json: Line 1/);
      assert.match((await runtime.ask("GET", "labs/..%2Fpackage/flow")).error, /no longer in its folder/);
    } finally {
      rmSync(folder, { recursive: true });
    }
  });
});
