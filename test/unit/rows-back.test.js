const assert = require("node:assert/strict");
const { readFileSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { importFile, toCsv } = require("../../dist/src");
const { readFlow } = require("../../dist/src/cli/flow-file");
const { ENCODINGS } = require("../support/files");
const { scratch } = require("../support/processes");
const { saved, xlsx } = require("../support/spreadsheet");

const read = (name) => importFile(readFileSync(join(__dirname, "../cases", name)), {}, name);
const rowsOf = async (file) => (await importFile(file)).messages.map(({ payload }) => payload);
const axesOf = async (sheet) => (await importFile(saved(sheet))).messages.map(({ sweep }) => sweep?.values);
const refused = (file, message) => assert.rejects(importFile(file), { name: "WbanError", message });
/** One row whose column C is `title`. The column `seconds` shows the file's decimal mark. */
const withCell = (title, cell, seconds = "0.5") => `trials;stop;${title};seconds\n20;complete;${cell};${seconds}\n`;

describe("rows that a spreadsheet has saved", () => {
  const ROW = {
    sensor: "chest",
    seed: 1,
    trials: 20,
    offered: 600,
    delivered: 597,
    deliveryRatio: 0.995,
    throughputBps: 2400,
    lifetimeDays: 61.5,
    stop: "complete",
  };
  for (const name of ["thousands-a.csv", "text-cell-a.csv", "local-switch-a.csv", "workbook-a.xlsx"]) {
    it(`have their values: rows-${name}`, async () => {
      const { messages, doubts } = await read(`rows-${name}`);
      assert.deepEqual([messages.map(({ payload }) => payload), doubts], [[ROW], []]);
      assert.equal(messages[0].recipe[0].params.acknowledge, true);
    });
  }

  it("take the meaning of a mark from the other cells", async () => {
    for (const [cell, seconds, value] of [
      ["2,400", "0.5", 2400],
      ["2,400", "0,5", 2.4],
      ["2.400", "0,5", 2400],
      ["2.400", "0.5", 2.4],
      ["2\u00a0400,5", "1", 2400.5],
      ["1.234,5", "1", 1234.5],
      ["'2,400", "0.5", 2400],
      ['"=""2.5"""', "1", 2.5],
      ["\u22121,5E-05", "1", -1.5e-5],
      ["0,07 %", "1", 0.0007],
      ["1,000,000", "1", 1e6],
      ["1.000.000", "1", 1e6],
      ["(2,400)", "0.5", -2400],
      ["65,3-", "1", -65.3],
      ["２．５", "1", 2.5],
      ["%99,5", "1", 0.995],
    ])
      assert.equal((await rowsOf(withCell("gainDbMean", cell, seconds)))[0].gainDbMean, value, cell);
  });

  it("are refused by the cell whose mark no other cell explains, and are then read as xlsx", async () => {
    for (const cell of ["2,400", "2.400"])
      await refused(withCell("goodputBps", cell, "1"), /^Cell C2 \(goodputBps\) .* thousands or decimals.* as xlsx/);
    await refused('trials,stop\n"2,400",complete', /^Cell A2 \(trials\)/);
    await refused("trials,stop\n2.000,complete", /^Cell A2 \(trials\)/);
    assert.equal((await rowsOf("trials,stop,seconds\n20,complete,2.125"))[0].seconds, 2.125);
    const sheet = [
      ["trials", "stop", "goodputBps"],
      [20, "complete", 2400],
    ];
    assert.equal((await rowsOf(xlsx({ sheet })))[0].goodputBps, 2400);
  });

  it("are refused by the cell that has become a date, lost its point, or holds no value of its column", async () => {
    for (const [title, cell, why] of [
      ["lifetimeDays", "01. Mai", /into a date/],
      ["lifetimeDays", "May-61", /into a date/],
      ["levelDb", "01.05.2024", /into a date/],
      ["noise.levelDb", "5/1/2024", /into a date/],
      ["marginDbMean", "13.613.126.472.152.800", /lost its decimal point/],
      ["marginDbMean", "1.36131E+16", /lost its decimal point/],
      ["lifetimeDays", "about 100", /not a number/],
      ["goodputBps", "2\uFFFD400", /a single Buffer object/],
      ["ber", "#DIV/0!", /not a number/],
      ["bits", "2.5", /not a count/],
      ["mac.acknowledge", "maybe", /true or false/],
      ["trials", "21", /same title/],
    ]) {
      await refused(withCell(title, cell), why);
      await refused(withCell(title, cell), /^Cell C2 /);
    }
    const far = (...cells) => [...Array(26).fill(null), ...cells];
    const sheet = [[], far("trials", "stop", "seconds"), far(20, "complete", new Date(2024, 4, 1))];
    await refused(xlsx({ sheet }), /^Cell AC3 \(seconds\) .* into a date/);
    await refused('[{"trials":1,"stop":"idle"},{"trials":1,"stop":"idle","ber":"low"}]', /^Row 2 \(ber\)/);
  });

  it("are refused by a line with too many cells or too few", async () => {
    await refused("trials,stop,seconds\n20,complete,0,5", /cell D2 has no title/);
    await refused("trials,stop,seconds,version\n20,complete,0.", /cell D2 is missing/);
  });

  it("have a doubt on a seed that was rounded, and on no other", async () => {
    const { messages, doubts } = await read("rows-rounded-seed-a.csv");
    assert.match(doubts.join(), /^Cell B2 \(seed\) .* rounded by a spreadsheet/);
    assert.deepEqual([messages[0].doubts, messages[0].payload.warning], [doubts, doubts[0]]);
    for (const [seed, seconds, count] of [
      ["1234567890123450", "0.5", 1],
      ["1234567890123450", "0.30000000000000004", 0],
      ["1234567890123456", "0.5", 0],
      ["1765430000000", "0.5", 0],
      ["1.23E+02", "0.5", 0],
    ])
      assert.equal((await importFile(withCell("seed", seed, seconds))).doubts.length, count, seed);
  });

  it("have a doubt that names the cell for damage that can still be read", async () => {
    for (const [file, doubt] of [
      [withCell("deliveryRatio", "99.5"), /^Cell C2 \(deliveryRatio\) .* % sign/],
      [withCell("ber;bitErrors;bits", "0.00;3;1000"), /^Cell C2 \(ber\) .* rounded/],
      [withCell("gainDbMean", "-61,5"), /^Cell C2 has a decimal comma, and cell D2 a decimal point/],
      [`${withCell("levelDb;noise.levelDb", "2;2")}20;complete;3;2.5;1`, /^Cell C3 \(levelDb\) .* another value/],
      [`${withCell("ber", "0.1")}20;;0.1;0.5`, /^Cell B3 \(stop\) .* 1 line had to be left out/],
      [Buffer.from(withCell("label", "\xc3\xf0\xf3\xe4\xfc"), "latin1"), /^Cell C2 \(label\) .* code page/],
    ])
      assert.match((await importFile(file)).doubts.join("|"), doubt);
  });

  it("have their switches in a legacy code page", async () => {
    // The bytes are those of Windows-1252, 1250, 1251 and 1254.
    for (const [word, on] of [
      ["EP\xc4TOSI", false],
      ["FA\xa3SZ", false],
      ["\xc8\xd1\xd2\xc8\xcd\xc0", true],
      ["\xcb\xce\xc6\xdc", false],
      ["DO\xd0RU", true],
      ["YANLI\xde", false],
    ]) {
      const { messages } = await importFile(Buffer.from(withCell("mac.acknowledge", word), "latin1"));
      assert.equal(messages[0].recipe[0].params.acknowledge, on);
    }
  });

  it("keep gaps, warnings, guarded text and the user's own columns", async () => {
    const { messages, gaps } = await importFile(
      [
        "Deadline ms;Label;Trials;Stop;Warning;Traffic.DeadlineMs;My note",
        `100;'=A;20;MAXTRIALS;"Too short; lengthen it.";100;good`,
        "auto;'=A;0;Refused;No room.;auto;",
      ].join("\r\n"),
    );
    const warning = "Too short; lengthen it.";
    assert.deepEqual(
      messages.map(({ payload, doubts, sweep }) => [payload, doubts, sweep.values]),
      [
        [
          { deadlineMs: 100, label: "=A", trials: 20, stop: "maxTrials", warning, "My note": "good" },
          [warning],
          { "traffic.deadlineMs": 100 },
        ],
      ],
    );
    assert.deepEqual(gaps, [{ deadlineMs: "auto", label: "=A", trials: 0, stop: "refused", warning: "No room." }]);
  });

  it("may have a site in capitals, and a setting with its unit", async () => {
    const [{ payload, recipe }] = (await importFile(withCell("tx;transmitter.powerDbm", "CHEST;10 dBm"))).messages;
    assert.deepEqual([payload.tx, recipe[0].params.powerDbm], ["chest", 10]);
  });

  it("keep the order of their interferers when the columns are reordered", async () => {
    const [{ recipe }] = (await importFile(withCell("Interference2.Kind;interference.kind", "tone;wifi"))).messages;
    assert.deepEqual(
      recipe.map(({ params }) => params.kind),
      ["wifi", "tone"],
    );
  });

  it("open whole if an earlier release wrote them", async () => {
    const stored = "../fixtures/release-2/wban-results/0f3850ab36e9d43a8615d62d179e4840.json";
    const [{ rows }] = require(stored).data.held;
    const { messages, doubts } = await importFile(toCsv(rows));
    const results = (row) => Object.fromEntries(Object.entries(row).filter(([name]) => !/\.|^version$/.test(name)));
    assert.deepEqual([messages.map(({ payload }) => payload), doubts], [rows.map(results), []]);
    assert.deepEqual(
      messages.map(({ sweep }) => sweep.values),
      [0, 4].map((level) => ({ "noise.levelDb": level })),
    );
  });

  it("have no axis for a setting that only tells branches apart", async () => {
    const titles = ["priority", "label", "trials", "stop", "traffic.priority"];
    const sheet = (first, second) => [titles, [0, first, 2, "complete", 0], [7, second, 2, "complete", 7]];
    assert.deepEqual(await axesOf(sheet("default", "traffic.priority=7")), [undefined, undefined]);
    assert.deepEqual(await axesOf(sheet("Low", "High")), [undefined, undefined]);
    assert.deepEqual(await axesOf(sheet("default", "Default")), [{ "traffic.priority": 0 }, { "traffic.priority": 7 }]);
  });

  it("are not taken for a log once they have lost a column, nor a log for them", async () => {
    const half = "trials,gainDbMean,topology.mode,topology.timeS\n5,-60,sites,0\n5,-61,sites,1\n5,-65,sites,2";
    await refused(half, /no column "stop"/);
    const log = "Trials,Stop,Distance (cm),Path loss (dB)\n5,1,10,40\n5,2,20,46\n5,3,30,50\n5,4,40,52";
    assert.equal((await importFile(log)).points.length, 4);
  });
});

describe("a file that is nearly JSON", () => {
  it("is refused by its line", async () => {
    const points = '[\n{"distanceMm": 100, "gainDb": -40},\n{"distanceMm": 200, "gainDb": NaN}\n]';
    await refused(points, /^Line 3: the file is not valid JSON/);
    for (const first of ["// Measured on Monday", "```json"])
      await refused(`${first}\n${points}`, /^Line 1: the file is not valid JSON/);
  });
});

describe("JSON as Windows saves it", () => {
  it("gives the same rows, points and flow", async () => {
    const rows = [{ label: "Büste", trials: 20, stop: "complete", ber: 0.125 }];
    const points = [{ distanceMm: 100, gainDb: -40.5 }];
    const flow = [{ id: "a", type: "tab", label: "Büste" }];
    const path = join(scratch(), "flow.json");
    for (const [name, encode] of Object.entries(ENCODINGS).filter(([name]) => name !== "upper case")) {
      const file = (value) => encode(JSON.stringify(value, null, 2));
      writeFileSync(path, file(flow));
      assert.deepEqual(
        [name, await rowsOf(file(rows)), (await importFile(file(points))).points, readFlow(path).flow],
        [name, rows, points, flow],
      );
    }
  });
});
