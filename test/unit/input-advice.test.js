const assert = require("node:assert/strict");
const { existsSync, readFileSync, readdirSync } = require("node:fs");
const { join } = require("node:path");
const { importFile } = require("../../dist/src");
const { findTarget } = require("../../dist/src/params/catalog");
const { parseField, parseSettings } = require("../../dist/src/params/parse");
const { parseValues } = require("../../dist/src/params/values");
const { inPlainWords } = require("../../dist/src/params/words");
const { RESULT_CATALOG } = require("../../dist/src/results/fields");
const { assertReadable } = require("../support/advice");
const { sweepFile, workbook } = require("../support/files");

function messageOf(action) {
  try {
    action();
  } catch (error) {
    return error.message;
  }
  return assert.fail("it was not refused");
}

const captured = (pattern, text) => (pattern.exec(text) ?? assert.fail(`${pattern} is not in: ${text}`)).slice(1);

describe("a refused value", () => {
  const NODES = join(__dirname, "../../dist/nodes");
  const definitions = readdirSync(NODES)
    .map((folder) => join(NODES, folder, "node.js"))
    .filter(existsSync)
    .map((file) => require(file).definition);

  /** For each kind of field, values that are refused, and how to find what is proposed in their place. */
  const labels = (words) => [...words.matchAll(/“([^”]+)”/g)].map(([, label]) => label);
  function ends(words) {
    const [low, high, unit = ""] = captured(/from (\S+) to (\S+?)( \S+)?\.$/, words);
    return [low + unit, high + unit];
  }
  const KINDS = {
    number: [[1e300, -1e300], ends],
    choice: [["zork", "z".repeat(500), ""], labels],
    choices: [["zork", ""], labels],
    flag: [["zork"], (words) => captured(/Type (\w+) or (\w+)/, words)],
  };

  for (const { title, fields } of definitions)
    it(`in the ${title} node opens with its field's label, and proposes values that the field takes`, () => {
      for (const [name, field] of Object.entries(fields)) {
        const [values, proposalsIn] = KINDS[field.kind] ?? [[]];
        for (const value of values) {
          const message = messageOf(() => parseField(name, field, value));
          const words = inPlainWords(message, RESULT_CATALOG, fields);
          assertReadable(words);
          assert.ok(words.startsWith(`${field.label}: `) && proposalsIn(words).length > 0, words);
          for (const proposal of proposalsIn(words)) parseField(name, field, proposal);
        }
      }
    });

  const { fields } = RESULT_CATALOG.topology;
  const distance = (typed) => parseField("distanceMm", fields.distanceMm, typed);
  const distances = (typed) => parseValues("values", fields.distanceMm, typed);
  for (const [read, typed, pattern] of [
    [distance, "1,500 cm", /Type (.+) or (.+)\.$/],
    [distances, "2,5", /Type "(.+)" for two values, or (\S+) for one/],
    [distances, "1:2:3:4", /a list \((.+?)\).* log:start:end:count \((.+?)\)/],
    [(typed) => parseValues("values", RESULT_CATALOG.noise.fields.levelDb, typed), "1:0:5", /as in (\S+)\.$/],
    [(typed) => findTarget(RESULT_CATALOG, "param", typed), "", /such as (\S+)\.$/],
    [(typed) => findTarget(RESULT_CATALOG, "param", typed), "noise.level", /Did you mean (\S+)\?/],
    [(typed) => parseSettings("topology", fields, { [typed]: 1 }), "distanceM", /Did you mean (\S+)\?/],
  ])
    it(`"${typed}" is answered with what can be typed`, () => {
      const message = messageOf(() => read(typed));
      for (const proposal of captured(pattern, message)) read(proposal);
    });
});

describe("a refused file", () => {
  const wordsFor = (file, settings) =>
    importFile(file, settings).then(
      () => "",
      ({ message }) => inPlainWords(message, RESULT_CATALOG, RESULT_CATALOG.import.fields),
    );
  const TABLE = [
    ["Distance (cm)", "Path loss (dB)"],
    [10, 40],
    [20, 50],
  ];
  const SWEEP = sweepFile([[5, 0.01]], 32);

  for (const [file, settings, pattern, follow] of [
    ["0>1:56,2:40\n1>0:56", { link: "7>8" }, /such as (\S+),/, (link) => ({ link })],
    [SWEEP, { toPort: 7 }, /ports from (\d) to (\d)/, (fromPort, toPort) => ({ fromPort, toPort })],
    [SWEEP, { carrierHz: 1e6 }, /the sweep, (.+) to .+\. Type/, (carrierHz) => ({ carrierHz })],
    [workbook({ Chest: TABLE, Wrist: TABLE }), { sheet: "Ankle" }, /It has "(\w+)"/, (sheet) => ({ sheet })],
    ["10,40\n20,50\n", { columns: "1=zork" }, /the like of "(.+?)"/, (columns) => ({ columns })],
  ])
    it(`is read with what is proposed in place of ${JSON.stringify(settings)}`, async () => {
      const words = await wordsFor(file, settings);
      assertReadable(words);
      assert.equal(await wordsFor(file, follow(...captured(pattern, words))), "");
    });

  it("among the sample files has a short refusal, in the dialog's words", async () => {
    const CASES = join(__dirname, "../cases");
    for (const name of readdirSync(CASES).filter((one) => /^\w.*(?<!\.json)$/.test(one)))
      assertReadable(await wordsFor(readFileSync(join(CASES, name)), {}));
  });

  it("keeps the names that its JSON must have", async () =>
    assert.match(await wordsFor('{"a": 1}', {}), /\{distanceMm, gainDb\}/));
});
