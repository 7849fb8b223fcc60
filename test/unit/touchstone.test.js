const assert = require("node:assert/strict");
const { importFile } = require("../../dist/src");
const { ENCODINGS, sweepFile } = require("../support/files");
const { fc, holds } = require("../support/properties");
const { near } = require("../support/statistics");

const responseOf = async (file, settings, name) => (await importFile(file, settings, name)).channels[0].response;

/** S(to, from) at frequency k, different for every element. A triangular file holds a symmetric matrix. */
const element = (to, from, k, symmetric) =>
  symmetric ? [0.01 * to * from, -0.02 * (to + from) - 0.1 * k] : [0.1 * to + 0.01 * from, 0.1 * k - 0.03 * from];

function write({ ports, version, format, unit, matrix, order }) {
  const pair = ([re, im]) => {
    const [size, degrees] = [Math.hypot(re, im), (Math.atan2(im, re) * 180) / Math.PI];
    return { RI: [re, im], MA: [size, degrees], DB: [20 * Math.log10(size), degrees] }[format].join(" ");
  };
  const numbers = Array.from({ length: ports }, (_, i) => i + 1);
  const listed = (row, column) => ({ Full: true, Lower: column <= row, Upper: column >= row })[matrix];
  const records = [1, 2].map((k) => {
    const swapped = ports === 2 && order === "21_12";
    const rows = numbers.map((row) =>
      numbers
        .filter((column) => listed(row, column))
        .map((column) =>
          pair(swapped ? element(column, row, k, matrix !== "Full") : element(row, column, k, matrix !== "Full")),
        ),
    );
    const lines =
      ports <= 2 ? [rows.flat().join(" ")] : rows.flatMap((row) => [row.slice(0, 4).join(" "), row.slice(4).join(" ")]);
    return `${(k * 1e9) / unit[1]} ${lines.join(" ! a comment\n")}`;
  });
  const options = `# ${unit[0]} S ${format} R 50`;
  if (version === 1) return [options, ...records].join("\n");
  const header = [
    `[Number of Ports] ${ports}`,
    `[Two-Port Data Order] ${order}`,
    "[Number of Frequencies] 2",
    "[Reference]",
    numbers.map(() => 50).join("\n"),
  ];
  return [
    "[Version] 2.0",
    options,
    ...header,
    `[Matrix Format] ${matrix}`,
    "[Begin Information]",
    "1 2 3",
    "[End Information]",
    "[Network Data]",
    ...records,
    "[End]",
  ].join("\n");
}

const CLEAN =
  "! Mesuré à 20 °C\n# MHz S MA R 50\n100 0 0 0.5 90 0.25 0 0 0\n200 0 0 0.1 180 0.25 0 0 0\n! noise\n100 1 0.5 10 0.3\n";

describe("the Touchstone reader", () => {
  it("reads any pair of any port count, version, format, unit and matrix", async () => {
    const kinds = fc.record({
      ports: fc.integer({ min: 1, max: 7 }),
      format: fc.constantFrom("RI", "MA", "DB"),
      unit: fc.constantFrom(["Hz", 1], ["kHz", 1e3], ["MHz", 1e6], ["GHz", 1e9]),
      layout: fc.constantFrom(
        [1, "Full", "21_12"],
        [2, "Full", "21_12"],
        [2, "Full", "12_21"],
        [2, "Lower", "12_21"],
        [2, "Upper", "21_12"],
      ),
    });
    await holds(
      fc.asyncProperty(kinds, fc.nat(), fc.nat(), async ({ layout: [version, matrix, order], ...kind }, one, other) => {
        const [toPort, fromPort] = [1 + (one % kind.ports), 1 + (other % kind.ports)];
        const { frequenciesHz, re, im } = await responseOf(write({ ...kind, version, matrix, order }), {
          toPort,
          fromPort,
        });
        assert.deepEqual(frequenciesHz, [1e9, 2e9]);
        for (const k of [1, 2])
          element(toPort, fromPort, k, matrix !== "Full").forEach((value, part) =>
            near([re, im][part][k - 1], value, 1e-12),
          );
      }),
    );
  });

  for (const [name, save] of Object.entries({
    ...ENCODINGS,
    "decimal commas": (text) => text.replaceAll(".", ","),
    tabs: (text) => text.replaceAll(" ", "\t"),
  })) {
    it(`reads a file saved with ${name}`, async () => {
      const { frequenciesHz, re, im, meanGainDb } = await responseOf(save(CLEAN));
      assert.deepEqual(frequenciesHz, [1e8, 2e8]);
      [0, -0.1, 0.5, 0].forEach((value, i) => near([...re, ...im][i], value, 1e-15));
      near(meanGainDb, 10 * Math.log10(0.13), 1e-12);
    });
  }

  for (const [what, file, message] of [
    ["a word among the numbers", CLEAN.replace("0.1", "oops"), /^Line 4: "oops" is not a number/],
    ["a missing pair", CLEAN.replace("180 0.25 0 ", "180 "), /^Line 4: .* needs 9 numbers, and from here there are 7/],
    ["a frequency out of order", CLEAN.replace("200 ", "50 "), /^Line 4: the frequency 50 does not rise/],
    ["Z parameters", CLEAN.replace(" S ", " Z "), /^Line 2: the file holds Z parameters/],
    ["one port", "# GHz S RI\n1 0.1 0.2\n", /S\(2,1\) is not in this 1-port file/],
    [
      "a file cut short",
      "[Version] 2.0\n# GHz S RI\n[Number of Ports] 2\n[Number of Frequencies] 2\n[Network Data]\n1 0 0 1 0 1 0 0 0",
      /announces 2 frequencies and holds 1/,
    ],
    ["no data", "# GHz S RI R 50\n", /holds no data/],
  ]) {
    it(`refuses ${what}`, () => assert.rejects(importFile(file), { message }));
  }
});

describe("what a sweep can stand for", () => {
  const flat = (range, gain = 0.01) => sweepFile([[5, gain]], 64, range);

  it("is told from an option line with a reference for each port, whatever the file's name", async () =>
    assert.deepEqual((await responseOf("# GHz S RI R 50 75\n2.4 0 0 0.1 0.2 0 0 0 0")).im, [0.2]));

  for (const [range, band, doubt] of [
    [[2.2, 2.65], "2.4ghz"],
    [[2, 3.2], "2.4ghz"],
    [[1, 6], "uwb"],
    [[0.3, 1], "600mhz", /not that of one band/],
    [[0.1, 4], "uwb", /not that of one band.* 2.05 GHz/],
    [[0.01, 0.05], "400mhz", /lies in no band/],
    [[57, 64], "uwb", /lies in no band/],
  ]) {
    it(`is ${band} from ${range.join(" to ")} GHz${doubt ? ", in doubt" : ""}`, async () => {
      const { channels, doubts } = await importFile(flat(range));
      assert.equal(channels[0].pathGain.band, band);
      assert.match(doubts.join(), doubt ?? /^$/);
    });
  }

  it("is in doubt above 0 dB, as are paths", async () => {
    for (const file of [flat([3.1, 5.1], 2), "Delay (ns),Re,Im\n0,0,2"])
      assert.match((await importFile(file)).doubts.join(), /a gain of \+6.0 dB/);
  });
});
