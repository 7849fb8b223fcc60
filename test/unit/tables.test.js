const assert = require("node:assert/strict");
const { importFile } = require("../../dist/src");
const { ENCODINGS, workbook } = require("../support/files");
const { near } = require("../support/statistics");

const POINTS = [
  { distanceMm: 105, gainDb: -40.5 },
  { distanceMm: 300, gainDb: -52 },
  { distanceMm: 1500, gainDb: -61.25 },
];
const CLEAN = "Distance (cm),Path loss [dB],Note\n10.5,40.5,côté\n30,52,\n150,61.25,far\n";
const ROWS = [
  ["Measured in room 2"],
  [],
  ["Distance (cm)", "Path loss [dB]"],
  [10.5, 40.5],
  [],
  [30, "52"],
  [150, 61.25],
];

const pointsOf = async (file, settings) => (await importFile(file, settings)).points;
const channelOf = async (file, settings) => (await importFile(file, settings)).channels[0];

describe("the table reader", () => {
  for (const [name, save] of Object.entries(ENCODINGS)) {
    it(`reads a table saved with ${name}`, async () => assert.deepEqual(await pointsOf(save(CLEAN)), POINTS));
  }

  for (const [name, file, settings] of [
    ["semicolons and decimal commas", "Distance (cm);Path loss [dB]\n10,5;40,5\n30;52\n150;61,25\n;\n"],
    ["decimal commas in quotes", 'Distance (cm),Loss (dB)\n"10,5","40,5"\n30,52\n150,"61,25"'],
    [
      "a title and Excel's sep line",
      "sep=;\nPath loss against distance, room 2\n\nd [m];PL [dB]\n0,105;40,5\n0,3;52\n1,500;61,25",
    ],
    ["thousands marked by dots", "Distance (mm);Loss (dB)\n105;40,5\n300;52\n1.500;61,25"],
    ["thousands marked by commas", 'Distance (mm),Loss (dB)\n105,40.5\n300,52\n"1,500",61.25'],
    ["tabs, and the columns swapped", "gain_dB\tdistance_mm\n−40.5\t105\n-52\t300\n-61.25\t1500"],
    ["spaces", "# Distance (cm)   Path loss (dB)\n 10.5   40.5\n 30   52\n 150  61.25"],
    ["a row of units", "Distance,Path loss,Note\ncm,[dB],-\n10.5,40.5,\n30,52,\n150,61.25,"],
    ["full-width forms", "Distance（cm）,Loss（dB）\n１０．５,40.5\n30,52\n150,61.25"],
    ["our own names", "distanceMm,gainDb\n105,-40.5\n300,-52\n1500,-61.25"],
    ["units in the cells", "Distance,Gain\n10.5 cm,-40.5 dB\n0.3 m,-52 dB\n1500 mm,-61.25 dB"],
    ["RSSI and a power column", "Distance (cm),RSSI (dBm),Tx power (dBm)\n10.5,-50.5,-10\n30,-52,0\n150,-57.25,4"],
    ["RSSI and a power in the dialog", "Distance (cm),RSSI\n10.5,-50.5\n30,-62\n150,-71.25", { powerDbm: -10 }],
    ["no header, and choices in the dialog", "10.5,40.5\n30,52\n150,61.25", { unit: "cm", quantity: "loss" }],
    ["a workbook", workbook({ Notes: [["nothing here"]], Data: ROWS })],
    ["a chosen sheet", workbook({ One: [ROWS[2], [1, 2]], Two: ROWS }), { sheet: "two" }],
  ]) {
    it(`reads ${name}`, async () => assert.deepEqual(await pointsOf(file, settings), POINTS));
  }

  for (const [name, file, message] of [
    ["a distance with no unit", "Distance,Loss (dB)\n10,40", /"Distance" has no unit/],
    ["a unit that is not read", "Distance (yd),Loss (dB)\n10,40", /has no unit that is read/],
    ["a level that is gain or loss", "Distance (cm),dB\n10,40", /could be a gain or a loss/],
    ["a loss with the sign of a gain", "Distance (cm),Path loss (dB)\n10,-40\n20,-45", /sign is in doubt/],
    ["RSSI with no power", "Distance (cm),RSSI (dBm)\n10,-40", /only with the transmit power/],
    ["two columns of loss", "Distance (cm),Loss A (dB),Loss B (dB)\n10,40,41", /could each be the level/],
    ["no header", "10,40\n20,45", /no header/],
    ["a comma that may mark thousands", "Distance (mm);Loss (dB)\n1,500;40", /^Line 2: .*ambiguous/],
    [
      "a word for a number",
      'Title\nDistance (cm),Loss (dB),Note\n10,40,"two\nlines"\n\n20,low,',
      /^Line 6: .*"low" is not a level/,
    ],
    ["a dot that may mark thousands", "Distance (mm);Loss (dB)\n1.500;40", /^Line 2: .*ambiguous/],
    ["a spreadsheet's error value", "Distance (cm),Loss (dB)\n10,40\n#REF!,45", /^Line 3: /],
    ["a bad first row", "Distance (cm),Loss (dB)\nten,forty\n20,45", /^Line 2: /],
    ["a second table", "Distance (cm),Loss (dB)\n10,40\nDistance (m),Loss (dB)\n1,45", /^Line 3: /],
    ["decimal commas between commas", "Distance (cm),Loss (dB)\n10,40,5", /^Line 2: there are more values/],
    ["a negative distance", "Distance (cm),Loss (dB)\n-1,40", /^Line 2: .* is -10/],
    ["an open quotation mark", 'Distance (cm),Loss (dB)\n10,40\n20,"45\n30,50', /^Line 3: a quotation mark/],
    ["a header alone", "Distance (cm),Loss (dB)\n", /no rows/],
    ["a word in a workbook", workbook({ Data: [...ROWS, [200, "low"]] }), /^Line 8: /],
    ["two sheets with tables", workbook({ One: ROWS, Two: ROWS }), /2 sheets .* "One" and "Two"/],
  ]) {
    it(`refuses ${name}`, () => assert.rejects(importFile(file), { message }));
  }

  it("reads paths, and keeps their energy as the path gain", async () => {
    const { profile, pathGain } = await channelOf("Delay (ns),Power (dB),Phase (deg)\n10,-60,90\n0,-60,0");
    assert.deepEqual(profile.delaysNs, [0, 10]);
    near(pathGain.gainDb, -60 + 10 * Math.log10(2), 1e-9);
    near(profile.im[1], Math.SQRT1_2, 1e-9);
    near(profile.rmsDelaySpreadNs, 5, 1e-9);
  });

  for (const file of [
    "Frequency (GHz),Re(S21),Im(S21)\n2.4,0,0.1\n2.5,-0.01,0",
    "Freq(Hz),S21(dB),S21(deg)\n2400000000,-20,90\n2.5e9,-40,180",
    "f / MHz;|S21| (dB);Phase (rad)\n2400;-20;1,570796327\n2500;-40;3,141592654",
  ]) {
    it(`reads a sweep under "${file.split("\n")[0]}"`, async () => {
      const { response, pathGain } = await channelOf(file);
      assert.deepEqual([response.frequenciesHz, pathGain.band], [[2.4e9, 2.5e9], "2.4ghz"]);
      [0, -0.01, 0.1, 0].forEach((value, i) => near([...response.re, ...response.im][i], value, 1e-9));
    });
  }
});

describe("the limit of 256 MB @slow", () => {
  it("holds for a file", () => assert.rejects(importFile(new Uint8Array(2 ** 28 + 1)), /the limit is 256 MB/));

  it("holds for a workbook's unpacked size", () => {
    const file = workbook({ Data: ROWS }, { "xl/sharedStrings.xml": " ".repeat(2 ** 28) });
    assert.ok(file.length < 2 ** 20);
    return assert.rejects(importFile(file), /Unpacked, the workbook has 257 MB/);
  });

  it("holds for a sheet with one cell far away", () => {
    const sheet = '<worksheet><sheetData><row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData></worksheet>';
    return assert.rejects(
      importFile(workbook({ Data: [] }, { "xl/worksheets/sheet1.xml": sheet })),
      /1048576 rows and 16384 columns/,
    );
  });
});
