/** The heaviest inputs of each kind: a file to make, if any, and the flow that takes it. */
const { toSigmf } = require("../..");
const { denseSweepFile, workbook } = require("../support/files");
const { SEVEN, awgn, axis, fixedTrials } = require("../support/flows");

const MB = 2 ** 20;
const LINK = { transmitter: { packetBits: 256 }, convolution: {}, noise: {}, receiver: {} };
const HEADER = "Distance (cm),Path loss (dB)\n";

/** A header, and then a block of rows again and again. */
const table = (bytes) => {
  const rows = Array.from(
    { length: 9000 },
    (_, i) => `${10 + (i % 90)}.${i % 10},${(40 + (i % 997) / 100).toFixed(3)}\n`,
  ).join("");
  return Buffer.concat([Buffer.from(HEADER), Buffer.alloc(Math.floor((bytes - 99) / rows.length) * rows.length, rows)]);
};

function sweep(points) {
  const lines = Array.from(
    { length: points },
    (_, k) => `${3e9 + 1000 * k} ${"-1.234567e-02 ".repeat(7)}1.234567e-02\n`,
  );
  return `# Hz S RI R 50\n${lines.join("")}`;
}

function recording(length) {
  const re = new Float32Array(length).map((_, n) => (n % 7) - 3);
  const signal = { sampleRateHz: 1e6, length, re, im: re };
  return toSigmf({ signal, recipe: [], warnings: [] });
}

function packedWorkbook() {
  const row = "<row><c><v>30</v></c><c><v>55.5</v></c></row>";
  const head = `<row>${HEADER.trim().replace(/([^,]+),?/g, '<c t="inlineStr"><is><t>$1</t></is></c>')}</row>`;
  const sheet = `<worksheet><sheetData>${head}${row.repeat(Math.floor((250 * MB) / row.length))}</sheetData></worksheet>`;
  return workbook({ Data: [] }, { "xl/worksheets/sheet1.xml": sheet });
}

const castalia = () =>
  Array.from(
    { length: 22 },
    (_, tx) => `${tx}>${Array.from({ length: 21 }, (__, i) => `${(tx + i + 1) % 22}:${40 + i}`)}`,
  ).join("\n");

const longest = { ...SEVEN, transmitter: { packetBits: 2 ** 19 - 16 } };
const SITES = Object.keys(require("../../dist/src/propagation/body/sites").SITES);

module.exports = {
  "Touchstone, 20,001 points, to a BER row": {
    file: () => denseSweepFile(20_001),
    steps: { import: {}, ...LINK, monteCarlo: fixedTrials(100) },
  },
  "Touchstone, 250 MB, to a plot": { file: () => sweep(2_100_000), steps: { import: {}, plot: {} } },
  "CSV, 9 MB, forked to a plot and a fit": {
    file: () => table(9 * MB),
    steps: { import: {}, fit: {} },
    fork: "import",
  },
  "CSV, 256 MB, to a fit": { file: () => table(256 * MB), steps: { import: {}, fit: {} } },
  "xlsx that unpacks to 250 MB": { file: packedWorkbook, steps: { import: {}, fit: {} } },
  "SigMF, 256 MB, to Monte Carlo": {
    file: () => recording(2 ** 25 - 2048),
    steps: { import: {}, noise: { mode: "snr" }, monteCarlo: fixedTrials(2) },
  },
  "Castalia, 462 links": { file: castalia, steps: { import: {}, ...LINK, transmitter: {} }, count: 462 },
  "2^25 samples to Monte Carlo": { steps: { ...longest, monteCarlo: fixedTrials(2, { workers: 32 }) } },
  "2^25 samples drawn whole": {
    steps: { transmitter: longest.transmitter, plot: { chart: "waveform", symbols: 2 ** 25 } },
  },
  "2^25 samples as SigMF": { steps: { ...awgn(5, { packetBits: 2 ** 25 }), export: {} } },
  "13 million samples as JSON": {
    steps: { ...SEVEN, transmitter: { packetBits: 200_000 }, export: { format: "json" } },
  },
  "a network of packets of 4 million samples": {
    steps: { ...SEVEN, topology: { mode: "network", sensors: SITES }, transmitter: { packetBits: 2 ** 16 } },
    count: SITES.length - 1,
  },
  "100,000 paths, equalised": {
    steps: { ...SEVEN, delayProfile: { meanPaths: 99_000 }, receiver: { detector: "mmse" } },
  },
  "the analyzer at 65,536 points": { steps: { delayProfile: { model: "cm4" }, analyzer: { points: 65_536 } } },
  "100,000 rows to a CSV": {
    steps: {
      sweep: { axes: [axis("topology.distanceMm", "1:100000")] },
      topology: {},
      statistics: {},
      plot: {},
      export: {},
    },
  },
};
