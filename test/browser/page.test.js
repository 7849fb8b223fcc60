const assert = require("node:assert/strict");
const { once } = require("node:events");
const { readFileSync } = require("node:fs");
const { createServer } = require("node:http");
const { join } = require("node:path");
const { gzipSync } = require("node:zlib");
const { unzipSync, zipSync } = require("fflate");
const { seedOf } = require("../../dist/src/flow/student");
const { bvhOf, strolling } = require("../support/bvh");
const { example } = require("../support/examples");
const { workbook } = require("../support/files");
const { SEVEN, awgn, axis, fixedTrials, lab } = require("../support/flows");
const { TABLET, shared, usePages } = require("../support/page");
const { ROOT, wban } = require("../support/processes");
const { csvRows } = require("../support/rows");
const { until } = require("../support/runtime");

const HOSTILE = '<img src=x onerror="window.hit=1"></textarea></script>';
const dropped = (name, bytes) => ({ file: { name, base64: Buffer.from(bytes).toString("base64") } });
const CURVE = lab(
  [
    ["control", { name: "Loss", param: "receiver.implementationLossDb", min: "0", max: "6", step: "1" }],
    ["control", { id: "bits", name: "Bits", param: "transmitter.packetBits", min: "100", max: "900", personal: true }],
    ["sweep", { axes: [axis("noise.levelDb", "0, 4")] }],
    ...Object.entries({ ...awgn(0), monteCarlo: fixedTrials(20), plot: {} }),
  ],
  "Use $E_b/N_0$.\n\n## Questions\n\n1. How much?\n2. Why?",
);

const repeats = async ({ path }) => assert.match((await wban(["check", path])).out, /: repeats\.\n$/);
const chartOf = (page) => page.ask("wban/plot/plot/chart");

describe("a shared page, without Node-RED", () => {
  const open = usePages();

  it("keeps the name, answers, sliders and held runs through a reload, and its report repeats", async () => {
    const one = await open(shared(CURVE));
    const { page } = one;
    assert.equal(await page.locator(".wban-steps math msub").count(), 2);
    await one.typeName("Student 1");
    await page.waitForSelector(".wban-control input:disabled");
    await one.run();
    await one.click("Hold");
    await page.getByLabel("Loss").fill("3");
    await one.settle();
    await page.getByLabel("Why?").fill("Because.");
    const before = await chartOf(one);
    assert.match(before.chart.caption, new RegExp(`Seed ${seedOf("Student 1")}\\.`));
    assert.deepEqual(
      [before.held.length, before.chart.series.filter(({ mark }) => mark === "estimates").length],
      [1, 2],
    );

    await page.waitForTimeout(1000);
    await one.reload();
    assert.deepEqual(await chartOf(one), before);
    const values = ["Name or number", "Loss", "How much?", "Why?"].map((label) =>
      page.getByLabel(label).first().inputValue(),
    );
    assert.deepEqual(await Promise.all(values), ["Student 1", "3", "", "Because."]);
    const report = await one.download("Save report");
    assert.equal(report.name, "Student 1 - Test - report.html");
    assert.match(report.text, /<math>[^]*Why\?<blockquote[^>]*>Because\.</);
    await repeats(report);

    await Promise.all([page.waitForEvent("load"), one.click("Start again")]);
    await one.ready();
    const cleared = ["Name or number", "Loss", "Why?"].map((label) => page.getByLabel(label).first().inputValue());
    assert.deepEqual([await chartOf(one), ...(await Promise.all(cleared))], [{}, "", "0", ""]);
  });

  it("has Numbers, the downloads, and its flow as a drawing, as settings and as a file", async () => {
    const one = await open(shared(CURVE));
    await one.page.getByLabel("Loss").fill("2");
    await one.settle();
    await one.click("Numbers");
    await one.page.waitForSelector(".wban-numbers tr >> nth=2");
    assert.match((await one.download("SVG")).text, /^<svg/);
    assert.match((await one.download("PNG")).text, /^.PNG/);
    assert.match((await one.download("CSV")).text, /BER/);
    assert.deepEqual(
      csvRows((await one.download("Rows")).text).map(({ trials }) => trials),
      [20, 20],
    );
    await one.page.keyboard.press("Escape");
    await one.page.keyboard.press("Escape");

    await one.click("Flow");
    assert.equal(await one.page.locator(".wban-drawing rect").count(), CURVE.length - 1);
    assert.equal(await one.page.locator(".wban-drawing path").count(), CURVE.length - 2);
    await one.page.click(".wban-drawing text:text-is('sweep')");
    assert.match(await one.page.innerText(".wban-card:focus"), /Axes\s+Level \(dB\): 0, 4/);
    const moved = CURVE.map((node) => (node.id === "control" ? { ...node, value: "2" } : node));
    assert.deepEqual(JSON.parse((await one.download("Download the flow")).text), moved);
  });

  it("counts in workers, shows its progress, and stops with the result so far", async () => {
    const one = await open(shared(lab({ ...SEVEN, monteCarlo: fixedTrials(100_000), plot: {} })));
    await one.page.click(".wban-primary");
    await one.page.waitForSelector(".wban-progress :text-matches('[1-9]\\\\d*%')");
    assert.ok(one.page.workers().length > 1);
    await one.click("■ Stop");
    await one.settle();
    const [{ stop, trials }] = (await one.ask("wban/plot/plot/details")).rows;
    assert.ok(stop === "cancelled" && trials > 0 && trials < 100_000, `${stop} after ${trials}`);
  });

  it("stops a long network run, and runs again afterwards", async () => {
    const flow = example("22").map((node) =>
      node.type === "wban-mac" ? { ...node, durationS: 80_000, runs: 100 } : node,
    );
    const one = await open(shared(flow));
    for (let i = 0; i < 2; i++) {
      await one.page.click(".wban-primary");
      await until(async () => (await one.ask("wban/tab/TAB/state")).progress?.share > 0, "progress");
      await one.click("■ Stop");
      await one.settle();
    }
  });

  it("marks a picture that a reload has cut short", async () => {
    const sweep = { axes: [axis("noise.levelDb", "0:0.01:9")] };
    const one = await open(shared(lab({ sweep, ...awgn(0), monteCarlo: fixedTrials(20_000), plot: {} })));
    await one.page.click(".wban-primary");
    await until(async () => (await one.ask("wban/plot/plot/details")).rows?.length > 4, "some points");
    await one.page.waitForTimeout(1000);
    await one.reload();
    await one.page.waitForSelector(".wban-tile-old :text('its run was cut short')");
    await one.typeName("Student 1");
    assert.match((await one.download("Save report")).text, /It may not repeat: it was taken before its run had ended/);
    await one.page.waitForSelector(".wban-notice:has-text('Figure 1: its run was made before the name was typed')");
  });

  it("reads a packed workbook, a motion and a long packet as Node.js does", async () => {
    const touchstone = gzipSync(readFileSync(join(ROOT, "test/cases/band-a.s2p")));
    const long = { ...SEVEN, transmitter: { packetBits: 60_000 } };
    for (const steps of [
      { import: dropped("rows.xlsx", readFileSync(join(ROOT, "test/cases/rows-workbook-a.xlsx"))), plot: {} },
      { import: dropped("band.s2p.gz", touchstone), plot: {} },
      {
        import: dropped("walk.bvh", bvhOf(strolling)),
        topology: { mode: "sites", posture: "imported" },
        pathGain: { model: "body" },
        plot: {},
      },
      { ...long, plot: { chart: "spectrum" } },
    ]) {
      const one = await open(shared(lab(steps)));
      await one.run();
      assert.deepEqual((await one.ask("wban/tab/TAB/state")).errors, []);
      assert.notEqual((await chartOf(one)).chart.kind, "note");
      await repeats(await one.download("Save report"));
    }
  });

  it("refuses a damaged gzip file or workbook, as Node.js does", async () => {
    const table = gzipSync("d (m),Gain (dB)\n1,-50\n2,-60\n", { level: 0 });
    const book = Buffer.from(
      zipSync(
        unzipSync(
          workbook({
            Gains: [
              ["d (m)", "Gain (dB)"],
              [1, -50],
            ],
          }),
        ),
        { level: 0 },
      ),
    );
    for (const [name, bytes, message] of [
      ["gains.csv.gz", table, /gzip file is broken \(incorrect data check\)/],
      ["gains.xlsx", book, /sheet1\.xml" fails its checksum/],
    ]) {
      bytes.write("-70", bytes.indexOf("-50"));
      const one = await open(shared(lab({ import: dropped(name, bytes), plot: {} })));
      await one.run();
      assert.match(await one.page.textContent(".wban-error"), message);
    }
  });

  it("shows a refused point as a gap, which repeats", async () => {
    const sweep = { axes: [axis("topology.tx", "chest, right-hip")] };
    const one = await open(
      shared(lab({ sweep, ...SEVEN, topology: { mode: "sites" }, monteCarlo: fixedTrials(2), plot: {} })),
    );
    await one.run();
    await one.page.waitForSelector(".wban-error");
    const report = await one.download("Save report");
    assert.match(report.text, /Gap: /);
    await repeats(report);
  });

  it("keeps users' text as text", async () => {
    const flow = CURVE.map((node) => ({ ...node, name: HOSTILE, label: HOSTILE, info: `${HOSTILE}?`, title: HOSTILE }));
    const one = await open(shared(flow));
    await one.typeName(HOSTILE);
    await one.page.fill(".wban-answer", HOSTILE);
    await one.run();
    await one.reload();
    await one.click("Flow");
    assert.deepEqual([await one.page.title(), await one.page.inputValue(".wban-answer")], [HOSTILE, HOSTILE]);
    assert.deepEqual(await one.page.evaluate(() => [window.hit, document.querySelector("[onerror]")]), [
      undefined,
      null,
    ]);
  });

  it("works where the browser gives no storage, and says so", async () => {
    function refuseStorage() {
      for (const name of ["localStorage", "indexedDB"])
        Object.defineProperty(window, name, { get: () => JSON.parse("refused") });
    }
    const one = await open(shared(CURVE), { prepare: refuseStorage });
    await one.typeName("Student 2");
    await one.page.getByLabel("Why?").fill("Because.");
    await one.page.waitForSelector(".wban-notice:has-text('does not store')");
    await one.run();
    assert.match((await one.download("Save report")).text, /<bdi>Student 2<[^]*>Because\.<[^]*<figure>/);
  });

  it("runs from a web server with no other request, and fits a tablet both ways", async () => {
    const [html, asked] = [readFileSync(shared(example("00"))), []];
    const server = createServer((request, response) => {
      asked.push(request.url);
      response.setHeader("content-type", "text/html").end(html);
    }).listen(0, "127.0.0.1");
    await once(server, "listening");
    const one = await open(`http://127.0.0.1:${server.address().port}/lab.html`, { device: TABLET });
    await one.page.tap(".wban-primary");
    await one.settle();
    server.close();
    for (const [width, height] of [
      [820, 1180],
      [1180, 820],
    ]) {
      await one.page.setViewportSize({ width, height });
      const boxes = () =>
        one.page.$$eval("header :is(button, input), .wban-tile img[src], .wban-answer", (all) =>
          all.map((element) => element.getBoundingClientRect().toJSON()),
        );
      await until(
        async () => (await boxes()).every((box) => box.right <= width && box.height >= 36),
        `a fit at ${width}`,
      );
      assert.equal((await boxes()).length, 6 + 4 + 2);
    }
    assert.deepEqual(asked, ["/lab.html"]);
  });
});
