const assert = require("node:assert/strict");
const wban = require("../../dist/src");
const { tableOf } = require("../../dist/src/cli/table");
const { readableTable } = require("../../dist/src/results/readable");
const { Summary } = require("../../dist/src/results/summary");
const { awgn } = require("../support/flows");

describe("an error rate that no experiment could count", () => {
  it("is a bound where people read it, and keeps its value in the row", async () => {
    // Q(sqrt(2 Eb/N0)) is 7.4e-30 at 18 dB.
    const { row } = await wban.monteCarlo(wban.simulate(awgn(18)), { method: "fast" });
    assert.ok(row.berTheory > 1e-30 && row.berTheory < 1e-28);
    assert.match(new Summary().add(row).text, /^BER < 1e-15,/);
    assert.doesNotMatch(tableOf([row]), /e-[2-9]\d/);
    const cells = readableTable([{ row, run: "", branch: "", swept: {}, more: {} }]).rows[0].join("; ");
    assert.ok(cells.includes("< 1.0e-15") && !/e-[2-9]\d/.test(cells), cells);
  });
});
