const assert = require("node:assert/strict");
const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { differences } = require("../../dist/src/report/check/compare");
const { shownIn } = require("../../dist/src/report/check/shown");
const { EXAMPLES, example } = require("../support/examples");
const { shared, usePages } = require("../support/page");
const { ROOT, scratch, wban } = require("../support/processes");

const LINK = ["trials", "bits", "bitErrors", "packetErrors", "outages"];
const NETWORK = ["offered", "delivered", "late", "attempts", "collisions", "lostChannel", "lostQueue"];
const countsOf = (row) => [...LINK, ...NETWORK].map((name) => row[name]).join();

describe("every lab without Node-RED, from disk and offline, gives the counts and the report of wban run", () => {
  const open = usePages();

  for (const name of EXAMPLES) {
    it(name, async () => {
      const path = join(scratch(), "report.html");
      const running = wban(["run", join(ROOT, "examples", name), "--json", "--report", path]);
      const lab = await open(shared(example(name)));
      await lab.run();
      const { code, out, err } = await running;
      assert.equal(code, 0, err);

      const expected = JSON.parse(out).map(countsOf);
      const plots = example(name).filter(({ type }) => type === "wban-plot");
      const details = await Promise.all(plots.map(({ id }) => lab.ask(`wban/plot/${id}/details`)));
      const rows = details.flatMap((one) => one.rows);
      assert.equal(rows.length > 0, expected.length > 0);
      for (const row of rows) assert.ok(expected.includes(countsOf(row)), `${row.label}: ${countsOf(row)}`);

      const [inPage, inNode] = [(await lab.download("Save report")).text, readFileSync(path, "utf8")].map(shownIn);
      assert.ok(inPage.places.has(`Figure ${plots.length}`));
      // The command's copy of the flow has the options that it ran with.
      const inResults = (line) => !/^The (flow|page's style)/.test(line);
      assert.deepEqual(differences(inPage, inNode).filter(inResults), []);
    });
  }
});
