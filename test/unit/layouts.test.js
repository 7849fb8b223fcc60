const assert = require("node:assert/strict");
const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { parse, unparse } = require("papaparse");
const { importFile, WbanError } = require("../../dist/src");
const { ENCODINGS, workbook } = require("../support/files");
const { LAYOUTS, sweepOf } = require("../support/layouts");
const { fc, holds } = require("../support/properties");
const { near, nonFiniteIn } = require("../support/statistics");

async function assertSweep(file, sweep, layout, what) {
  const { channels, importedAs } = await importFile(file);
  const { frequenciesHz, re, im } = channels[0].response;
  assert.deepEqual([importedAs.layout, re.length], [layout, sweep.length], what);
  for (const [k, { hertz, s21 }] of sweep.entries()) {
    near(frequenciesHz[k], hertz, 1e-3, what);
    near(Math.hypot(re[k] - s21[0], im[k] - s21[1]), 0, 1e-12, what);
  }
}

/** The file as a spreadsheet holds it, and saves it again. */
function respelled(lines, between) {
  const cellsOf = (line) =>
    between instanceof RegExp ? line.trim().split(between) : (parse(line, { delimiter: between }).data[0] ?? []);
  const rows = lines.map((line) =>
    cellsOf(String(line)).map((cell) => (cell.trim() && Number.isFinite(Number(cell)) ? Number(cell) : cell)),
  );
  const width = Math.max(...rows.map((row) => row.length));
  const padded = rows.map((row) => Array.from({ length: width }, (_, i) => row[i] ?? ""));
  const german = padded.map((row) =>
    row.map((cell) => (typeof cell === "number" ? String(cell).replace(".", ",") : cell)),
  );
  return {
    xlsx: workbook({ Data: rows }),
    "padded commas": unparse(padded),
    tabs: unparse(rows, { delimiter: "\t" }),
    "semicolons and decimal commas": unparse(german, { delimiter: ";" }),
    "every cell quoted": unparse(padded, { quotes: true }),
  };
}

describe("an instrument's layout", () => {
  for (const [name, [layout, between, write]] of Object.entries(LAYOUTS)) {
    it(`is read in every encoding, and after a spreadsheet: ${name}`, async () => {
      const sweep = sweepOf(12, 0.01, 3.1e9, 55e6);
      const lines = write(sweep);
      for (const [encoding, save] of Object.entries(ENCODINGS))
        await assertSweep(save(lines.join("\n")), sweep, layout, encoding);
      for (const [form, file] of Object.entries(respelled(lines, between)))
        await assertSweep(file, sweep, layout, form);
    });

    it(`gives back any sweep, and finite numbers or a short refusal when damaged: ${name}`, async () => {
      const sweeps = fc
        .tuple(fc.integer({ min: 10, max: 15 }), fc.integer({ min: 10, max: 100 }), fc.integer({ min: 4, max: 60 }))
        .map(([points, lossDb, tenths]) => sweepOf(points, 10 ** (-lossDb / 20), tenths * 1e8, 55e6));
      await holds(
        fc.asyncProperty(sweeps, (sweep) => assertSweep(write(sweep).join("\n"), sweep, layout)),
        10,
      );
      const text = write(sweepOf(4)).join("\n");
      const patch = fc.constantFrom(
        "",
        "\n",
        "-",
        "1e999",
        ",",
        ";",
        '"',
        "#",
        "!",
        "0",
        " ",
        "\nEND\n",
        "\nBEGIN\n",
        "x".repeat(999),
      );
      await holds(
        fc.asyncProperty(fc.noBias(fc.nat(text.length)), fc.nat(12), patch, async (at, cut, added) => {
          const result = await importFile(text.slice(0, at) + added + text.slice(at + cut)).catch((error) =>
            assert.ok(error instanceof WbanError && error.message.length < 500, error.stack),
          );
          assert.equal(nonFiniteIn(result), undefined);
        }),
        80,
      );
    });
  }

  it("is read with a column of remarks added", async () => {
    for (const name of ["a PNA's dB and angle", "an HFSS report of one variation", "CST's curves"]) {
      const [layout, between, write] = LAYOUTS[name];
      const lines = write(sweepOf(3)).map((line) => (line.includes(between) ? `${line}${between}a remark` : line));
      await assertSweep(lines.join("\n"), sweepOf(3), layout, name);
    }
  });

  it("is in doubt where it stops before its END", async () => {
    const doubted = async (end) =>
      /cut short/.test((await importFile(`BEGIN CH1_DATA\nFreq(Hz),S21(DB)\n2.4e9,-40\n2.5e9,-4${end}`)).doubts.join());
    assert.deepEqual([await doubted(""), await doubted("1\nEND")], [true, false]);
  });

  it("gives back any level against time from a spectrum analyzer at zero span, also after a spreadsheet", () =>
    holds(
      fc.asyncProperty(
        fc.array(fc.integer({ min: -90, max: -30 }), { minLength: 3, maxLength: 12 }),
        async (levels) => {
          const lines = [
            ...[
              "Type;FSL;",
              "Center Freq;2440000000;Hz",
              "Ref Level;-10;dBm",
              "x-Unit;s;",
              "y-Unit;dBm;",
              "TRACE 1:;;",
            ],
            ...["Detector;AUTOPEAK;", `Values;${levels.length};`],
            ...levels.map((dbm, i) => `${i / 4};${dbm};${dbm - 3}`),
            ...["TRACE 2:;;", "Trace Mode;BLANK;"],
          ];
          for (const file of [lines.join("\r\n"), ...Object.values(respelled(lines, ";"))])
            assert.deepEqual((await importFile(file, { powerDbm: 5 })).trace, {
              timesS: levels.map((_, i) => i / 4),
              gainsDb: levels.map((dbm) => dbm - 5),
            });
        },
      ),
      10,
    ));

  const TWO_PORT = "Freq(Hz),S11(DB),S12(DB),S21(DB),S31(DB)\n2.4e9,-10,-20,-30,-40";

  it("gives the S parameter that the ports ask for, and a reflection only in doubt", async () => {
    const read = (toPort, fromPort) => importFile(TWO_PORT, { toPort, fromPort });
    for (const [to, from, gainDb] of [
      [2, 1, -30],
      [1, 2, -20],
      [3, 1, -40],
      [1, 1, -10],
    ]) {
      const { channels, doubts } = await read(to, from);
      near(channels[0].pathGain.gainDb, gainDb, 1e-9);
      assert.equal(/a reflection/.test(doubts.join()), to === from);
    }
    await assert.rejects(read(3, 2), /holds S12, S21 and S31, not the S32/);
  });

  it("reads a PNA's receivers, whose titles are half quoted, as the columns say", async () => {
    const file = 'BEGIN CH1_DATA\nFreq(Hz),"A,1"(REAL),"A,1"(IMAG),"B,1"(REAL),"B,1"(IMAG)\n2.4e9,1,2,0.03,0.04\nEND';
    await assert.rejects(importFile(file), /could each be the real part/);
    near((await importFile(file, { columns: "4=re" })).channels[0].pathGain.gainDb, 20 * Math.log10(0.05), 1e-9);
  });

  it("refuses a level and a phase from different sweeps, and a CITIfile that is cut short", async () => {
    const [, , write] = LAYOUTS["named traces"];
    await assert.rejects(importFile(write(sweepOf(4)).join("\n").replace("3105000000", "3106000000")), {
      message: /^Line 8: .* not at one frequency/,
    });
    await assert.rejects(
      importFile(LAYOUTS["a CITIfile with a segment"][2](sweepOf(4)).slice(0, -2).join("\n")),
      /announces 4 points/,
    );
  });

  it("refuses a thousand traces in a few words, whose advice reads one", async () => {
    const traces = Array.from({ length: 1106 }, (_, i) => i);
    const file = [
      ['"Freq [GHz]"', ...traces.map((i) => `"dB(S(2,1)) [] - gap='${i}mm'"`)],
      [2.4, ...traces.map((i) => -30 - i / 100)],
    ].join("\n");
    const { message } = await importFile(file).catch((error) => error);
    assert.ok(message.length < 500 && message.includes("1103 more"), message);
    near((await importFile(file, { columns: /"([^"]*)"\.$/.exec(message)[1] })).channels[0].pathGain.gainDb, -30, 1e-9);
  });
});

describe("a file of each kind that 0.1.0 misread or refused", () => {
  const folder = join(__dirname, "../cases");
  const SAYS = {
    "not-s21-a.csv": /holds S11, not the S21 that toPort and fromPort/,
    "beacon-power-a.csv": /-61 dBm.* calibration value.* not a transmit power/,
    "impossible-row-a.csv": /a gain of \+61 dB.*line 4/,
    "negative-loss-a.csv": /a loss with the sign of a gain/,
    "time-sweep-a.s2p": /first column is seconds, not frequency/,
    "binary-a.mat": /a MATLAB file.* CSV/,
  };

  for (const { file, settings, right } of require(join(folder, "expected.json"))) {
    it(`gives its right reading: ${file}`, async () => {
      const reading = importFile(readFileSync(join(folder, file)), settings, file);
      if (right.mustSay)
        return assert.match(
          await reading.then(
            ({ doubts }) => doubts.join(),
            ({ message }) => message,
          ),
          SAYS[file],
        );
      const { channels, points, trace } = await reading;
      if (right.type === "points") return assert.deepEqual(points.map(Object.values), right.pairs);
      if (right.type === "trace") return assert.deepEqual(trace, { timesS: right.timesS, gainsDb: right.gainsDb });
      const [{ response, profile, pathGain }] = channels;
      assert.deepEqual(
        [response.re.length, response.frequenciesHz[0], Boolean(profile)],
        [right.points, right.firstFrequencyHz, right.hasPhase],
      );
      near(response.meanGainDb, right.meanGainDb, 1e-4);
      const [re, im] = right.firstS21 ?? [10 ** (right.firstS21Db / 20), 0];
      near(Math.hypot(response.re[0] - re, response.im[0] - im), 0, 1e-8);
      if (right.band) assert.equal(pathGain.band, right.band);
    });
  }
});
