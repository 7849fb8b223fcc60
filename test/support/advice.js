/** A user who reads a refusal as the editor shows it, and does what it says. */
const assert = require("node:assert/strict");
const wban = require("../../dist/src");
const { inPlainWords } = require("../../dist/src/params/words");
const { RESULT_CATALOG } = require("../../dist/src/results/fields");
const { resultsOf } = require("./networks");

const LONGEST = 300;

/** The short run that shows whether a network is accepted. */
const BRIEF = { runs: 1, durationS: 0.05 };

/** Runs a chain, node by node. `start` gives the channel that comes to its first node. */
async function refusalOf({ start, mac, monteCarlo, ...stages }) {
  const names = Object.keys(RESULT_CATALOG).filter((name) => stages[name]);
  const upTo = (count) => Object.fromEntries(names.slice(0, count).map((name) => [name, stages[name]]));
  const link = (count) =>
    start
      ? names.slice(0, count).reduce((channel, name) => wban[name](channel, stages[name]), start())
      : wban.simulateNetwork(upTo(count))[0];
  const steps = [
    ...names.map((name, i) => [name, () => link(i + 1)]),
    ["mac", () => mac && resultsOf(stages, { ...BRIEF, ...mac })],
    [
      "monteCarlo",
      () => monteCarlo && wban.monteCarlo(link(names.length), { maxTrials: 1, workers: 1, ...monteCarlo }),
    ],
  ];
  for (const [node, run] of steps) {
    try {
      await run();
    } catch (error) {
      if (!(error instanceof wban.WbanError)) throw error;
      return {
        node,
        message: error.message,
        words: inPlainWords(error.message, RESULT_CATALOG, RESULT_CATALOG[node].fields),
      };
    }
  }
  return undefined;
}

/** The node and the field that a user finds under a label, looking first in the node that refused. */
function fieldLabelled(label, refusing, title) {
  for (const node of [refusing, ...Object.keys(RESULT_CATALOG)]) {
    if (title && RESULT_CATALOG[node].title !== title) continue;
    const name = Object.keys(RESULT_CATALOG[node].fields).find(
      (one) => RESULT_CATALOG[node].fields[one].label === label,
    );
    if (name) return [node, name];
  }
  return assert.fail(`no dialog has a field "${label}"`);
}

const VALUE = String.raw`“[^”]+”|auto\b|-?\d[\d.]*(?:e-?\d+)?(?<!\.)(?: (?:ms|µs|mm|dB)\b)?`;
const VALUES = String.raw`(?:${VALUE})(?:(?: or more| or less)?(?:, or |, | or )(?:${VALUE}))*`;
const SETTING = String.raw`“([^”]+)”(?: \(([a-z ]+)\))? to (${VALUES})`;
const valuesIn = (text) => text.match(new RegExp(VALUE, "g")).map((value) => value.replace(/[“”]/g, ""));

/** Every way out that a refusal spells out with values. Each is a list of [node, field, value as it is typed]. */
function proposalsIn({ node, words }) {
  const ways = [];
  for (const [all] of words.matchAll(new RegExp(`\\b[Ss]et ${SETTING}(?: and ${SETTING})*`, "g"))) {
    let combined = [[]];
    for (const [, label, title, values] of all.matchAll(new RegExp(SETTING, "g")))
      combined = combined.flatMap((way) =>
        valuesIn(values).map((value) => [...way, [...fieldLabelled(label, node, title), value]]),
      );
    ways.push(...combined);
  }
  const [, opening] = /^([^:.]+): /.exec(words) ?? [];
  const typed = new RegExp(`(?:Type|Choose|Send|such as) (${VALUES})`, "g");
  for (const [, values] of opening ? words.matchAll(typed) : [])
    ways.push(...valuesIn(values).map((value) => [[...fieldLabelled(opening, node), value]]));
  return ways;
}

const changed = (settings, way) =>
  way.reduce((all, [node, name, value]) => ({ ...all, [node]: { ...all[node], [name]: value } }), settings);

const PROGRAM_NAMES = Object.entries(RESULT_CATALOG).flatMap(([node, { fields }]) => [node, ...Object.keys(fields)]);

function assertReadable(words) {
  assert.ok(words.length <= LONGEST, `${words.length} characters: ${words}`);
  for (const [name] of words.matchAll(/\b[a-z]+[A-Z]\w*/g)) assert.ok(!PROGRAM_NAMES.includes(name), words);
}

module.exports = { assertReadable, changed, proposalsIn, refusalOf };
