const { writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { sweepFile, workbook } = require("../support/files");
const { LAYOUTS, sweepOf } = require("../support/layouts");
const { ROOT, runToEnd, scratch } = require("../support/processes");
const { measure } = require("./ours");
const { table } = require("./report");
const WORKLOADS = require("./workloads");

const rows = (count) => Array.from({ length: count }, (_, i) => [10 + (i % 90), 40 + (i % 997) / 100]);
const HEADER = ["Distance (cm)", "Path loss (dB)"];

/** Each kind of file, with the size of a large usual one. */
const FILES = {
  "CSV, rows": [100_000, (count) => [HEADER, ...rows(count)].join("\n")],
  "xlsx, rows": [20_000, (count) => workbook({ Data: [HEADER, ...rows(count)] })],
  "RSSI log, rows": [
    100_000,
    (count) => ["Time (s),Gain (dB)", ...rows(count).map(([, lossDb], i) => [i / 50, -lossDb])].join("\n"),
  ],
  "PNA CSV, points": [
    6401,
    (count) => LAYOUTS["a PNA's dB and angle"][2](sweepOf(count, 0.01, 3.1e9, 2e9 / count)).join("\n"),
  ],
  "CITIfile, points": [
    6401,
    (count) => LAYOUTS["a CITIfile with a segment"][2](sweepOf(count, 0.01, 3.1e9, 2e9 / count)).join("\n"),
  ],
  "Touchstone, points": [
    6401,
    (count) =>
      sweepFile(
        [
          [5, 0.01],
          [12, 0.003],
        ],
        count,
      ),
  ],
};

/** Seconds, and the megabytes that the import added to the peak. */
async function importOnce(content) {
  const path = join(scratch(), "file");
  writeFileSync(path, content);
  const script = `(async () => {
    const { importFile } = require(${JSON.stringify(ROOT)});
    await importFile("d (m),loss (dB)\\n1,50");
    const [before, started] = [process.resourceUsage().maxRSS, performance.now()];
    await importFile(require("fs").readFileSync(${JSON.stringify(path)}));
    console.log(JSON.stringify([(performance.now() - started) / 1000, (process.resourceUsage().maxRSS - before) / 1024]));
  })()`;
  return JSON.parse((await runToEnd(process.execPath, ["-e", script])).out);
}

module.exports = async function scaling() {
  const runs = [];
  for (const workload of ["narrowband", "uwb", "channels"]) {
    const [usual, long] = [
      await measure(workload, { workers: 2 }),
      await measure(workload, { workers: 2, trials: 10 * WORKLOADS[workload].trials }),
    ];
    runs.push([workload, (10 * usual.perSecond) / long.perSecond, usual.megabytes, long.megabytes]);
  }
  table("Ten times the trials, on two workers", ["", "times as long", "MB before", "MB after"], runs);

  const imports = [];
  for (const [kind, [count, make]] of Object.entries(FILES))
    imports.push([kind, count, ...(await importOnce(make(count))), ...(await importOnce(make(10 * count)))]);
  table("Ten times a file", ["", "count", "seconds", "MB", "seconds at ten times", "MB at ten times"], imports);
};
