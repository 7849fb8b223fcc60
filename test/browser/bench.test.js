const assert = require("node:assert/strict");
const { readFileSync } = require("node:fs");
const { startServer, useEditor } = require("../support/editor");
const { EXAMPLES, example } = require("../support/examples");
const { SEVEN, awgn, axis, fixedTrials, onCanvas } = require("../support/flows");
const { until } = require("../support/runtime");

const CANVAS = "#red-ui-workspace-chart";
const HOSTILE = '<img src=x onerror="window.hit=1"><script>window.hit=2</script>';
const CURVE = { sweep: { axes: [axis("noise.levelDb", "0, 4")] }, ...awgn(0), monteCarlo: fixedTrials(20), plot: {} };

describe("a lab class on a laptop", () => {
  const editor = useEditor();
  const click = (text, within = ".wban-sidebar") =>
    editor.page.locator(within).getByRole("button", { name: text, exact: true }).click();
  const shows = (selector, pattern) =>
    until(
      async () => pattern.test((await editor.page.locator(selector).allInnerTexts()).join()),
      `${pattern} in ${selector}`,
    );
  const tile = (text) =>
    until(
      async () => decodeURIComponent(await editor.page.getAttribute(".wban-tile img", "src")).includes(text),
      `a tile with ${text}`,
    );
  const deployed = async () => (await fetch(`${editor.server.url}flows`)).json();

  it("the first tab has its button and all its pictures in view after one click, and its steps rendered", async () => {
    await editor.load();
    await shows(".wban-sidebar .wban-steps li strong", /^Run/);
    await editor.runTab();
    await Promise.all((await editor.ids("wban-plot")).map((id) => editor.picture(id, "<svg")));
    assert.deepEqual(
      [await editor.page.locator(".wban-picture image").count(), await editor.outside(".wban-picture image", CANVAS)],
      [4, []],
    );
    await shows(".wban-sidebar .wban-budgets", /Chest to right hip[^]*Margin[^]*Hello, body!/);
  });

  it("the bench fits every picture in the window, from a phone to a projector, and works by keyboard", async () => {
    await editor.openBench();
    for (const [width, height] of [
      [1366, 768],
      [1024, 768],
      [1920, 1080],
    ]) {
      await editor.page.setViewportSize({ width, height });
      await until(
        async () => String(await editor.outside(".wban-tile img, .wban-bench header button", ".wban-bench")) === "",
        `all in view at ${width}`,
      );
    }
    await editor.page.setViewportSize({ width: 390, height: 800 });
    await until(
      () =>
        editor.page.$eval(".wban-bench", (bench) => bench.scrollWidth <= 390 && bench.querySelector("img").width > 340),
      "no scrolling sideways",
    );
    await editor.page.setViewportSize({ width: 1366, height: 768 });

    const { keyboard } = editor.page;
    const tabTo = async (selector) => {
      for (
        let presses = 0;
        presses < 30 && !(await editor.page.evaluate((one) => document.activeElement.matches(one), selector));
        presses++
      )
        await keyboard.press("Tab");
    };
    await tabTo("input[type=range]");
    await keyboard.press("Home");
    await shows(".wban-bench .wban-budget", /Transmit power\s+−45.0/);
    await tabTo(".wban-tile-picture");
    await keyboard.press("Enter");
    await editor.page.waitForSelector(".wban-large");
    for (const page of [".wban-large", ".wban-bench"]) {
      await keyboard.press("Escape");
      await editor.page.waitForSelector(page, { state: "detached" });
    }
  });

  it("one click opens each lab, with its buttons and main picture in view, and disturbs no other tab", async () => {
    await editor.load(onCanvas({ ...awgn(4), monteCarlo: fixedTrials(1e12, { workers: 1 }) }));
    await editor.runTab();
    await editor.edit("noise");
    await editor.page.fill("#node-input-levelDb", "7");
    await editor.finish();
    for (const name of EXAMPLES.slice(1)) {
      await click(name.replace(".json", ""));
      await shows(".red-ui-tab.active", new RegExp(example(name)[0].label.slice(0, 12)));
      await until(
        async () =>
          (await editor.page.locator(".wban-picture-frame").count()) ===
          example(name).filter(({ type }) => type === "wban-plot").length,
      );
    }
    await click("04 BER against theory");
    await shows(".red-ui-tab.active", /^4/);
    const flow = await deployed();
    assert.deepEqual(
      [flow.filter(({ type }) => type === "tab").length, flow.find(({ id }) => id === "noise").levelDb],
      [EXAMPLES.length, 4],
    );
    assert.deepEqual(
      (await (await fetch(`${editor.server.url}wban/tab/tab/state`)).json()).busy,
      ["monteCarlo"],
      "its run goes on",
    );
    await editor.server.post("wban/tab/tab/stop", {});
    await editor.deploy();
    assert.equal(
      (await deployed()).find(({ id }) => id === "noise").levelDb,
      "7",
      "the edit was kept, and deploys with no conflict",
    );
  });

  it("two clicks give a BER curve of one's own, and a sweep proposes its range and offers Eb/N0", async () => {
    await editor.load(onCanvas({ topology: {} }));
    await click("New link");
    await shows(".red-ui-tab.active", /My link/);
    await editor.page.waitForSelector(".wban-picture-empty");
    await editor.runTab();
    const [[plot], [sweep]] = [await editor.ids("wban-plot"), await editor.ids("wban-sweep")];
    await editor.picture(plot, "Power (dBm)");
    assert.deepEqual(await editor.outside(".wban-picture image", CANVAS), []);
    await editor.settle();
    const { rows } = await (await fetch(`${editor.server.url}wban/plot/${plot}/details`)).json();
    assert.ok(rows[0].ber > 0.01 && rows.at(-1).ber < 1e-4 && rows.filter(({ ber }) => ber > 0).length >= 5);

    await editor.edit(sweep);
    await editor.page.selectOption(".wban-axis-param", { label: "noise: Eb/N0 or SNR" });
    await shows(".wban-offer", /errors come and go over -?\d+:\d:\d+/);
    await editor.finish();
    await editor.deploy();
    await editor.runTab();
    assert.doesNotMatch(await editor.picture(plot, "Eb/N0 (dB)"), /Doubt/);
  });

  it("a held curve, a slider and a picture outlive a deploy and a restart, and an old picture says so", async () => {
    await editor.load(onCanvas({ control: { param: "receiver.implementationLossDb" }, ...CURVE }));
    await editor.runTab();
    await editor.settle();
    await editor.page.click(".wban-picture-hold");
    await editor.page.waitForSelector(".wban-picture-hold", { state: "detached" });
    await editor.page.locator("#wban-control-control").fill("3");
    await editor.picture("plot", "Implementation loss 3 dB");
    await editor.settle();
    await editor.edit("transmitter");
    await editor.page.selectOption("#node-input-modulation", "qpsk");
    await editor.finish();
    await editor.deploy();
    await editor.page.locator(".wban-picture-mark", { hasText: "Old: the settings have changed" }).waitFor();

    await editor.page.goto("about:blank");
    await editor.server.stop();
    editor.server = await startServer({ userDir: editor.server.userDir });
    await editor.load();
    assert.match(await editor.picture("plot", "Implementation loss 3 dB"), /Implementation loss 0 dB/);
    assert.equal(await editor.page.inputValue("#wban-control-control"), "3");
    await editor.openBench();
    await shows(".wban-tile-mark", /^Old/);
    await click("▶ Run", ".wban-bench");
    await tile("QPSK, Implementation loss 3 dB");
    await editor.page.getByRole("button", { name: /^Remove the held run BPSK/ }).click();
    await tile("Simulated");
  });

  it("a double-click removes one held run, and Undo brings it back", async () => {
    await editor.load(onCanvas(CURVE));
    for (const implementationLossDb of [1, 2, 3]) {
      await editor.server.deploy(onCanvas({ ...CURVE, receiver: { implementationLossDb } }));
      await editor.server.post("inject/go", {});
      const chart = async () => (await fetch(`${editor.server.url}wban/plot/plot/chart`)).json();
      await until(async () => (await chart()).canHold);
      await editor.settle();
      await editor.server.post("wban/plot/plot/hold", {});
    }
    await editor.load();
    await editor.page.locator(".wban-picture image").dispatchEvent("click");
    await editor.page.locator(".wban-large .wban-chip").first().dblclick({ delay: 150 });
    await editor.page.waitForTimeout(500);
    assert.equal(await editor.page.locator(".wban-large .wban-chip").count(), 2);
    await click("Undo", ".wban-large");
    await shows(".wban-large .wban-chip", /1 dB,.*2 dB,.*3 dB/);
    await click("Close", ".wban-large");
  });

  it("the bench shows progress, stops a run, and tells errors and doubts in the dialogs' words", async () => {
    const control = { param: "receiver.detector", value: "matched" };
    await editor.load(onCanvas({ control, ...SEVEN, noise: { levelDb: 3 }, monteCarlo: fixedTrials(1e12), plot: {} }));
    assert.equal(await editor.page.isVisible(".wban-stop"), false, "there is nothing to stop");
    await editor.openBench();
    await click("▶ Run", ".wban-bench");
    await shows(".wban-bench .wban-progress", /monte carlo: 0%/);
    await shows(
      ".wban-bench .wban-doubt",
      /“Eb\/N0 or SNR” \(noise\) was set but not used.*“Noise from” is Eb\/N0 or Es\/N0 or SNR/,
    );
    await click("■ Stop", ".wban-bench");
    await tile("Bit error rate");
    await editor.page.selectOption("#wban-bench-control-control", "energy");
    await shows(".wban-bench .wban-error", /^receiver: Detector: /);
    await shows(".wban-tile-mark", /^Old: the receiver node has failed/);
  });

  it("a dialog says what overrides a field, beside which its hint stands", async () => {
    await editor.load(onCanvas({ control: { name: "far", value: "900" }, topology: {} }));
    await editor.edit("topology");
    await shows('.wban-row[data-field="distanceMm"]', /The control “far” sets this/);
    await editor.page.focus("#node-input-distanceMm");
    const [hint, input] = await Promise.all(
      [".wban-hint", "#node-input-distanceMm"].map((one) => editor.page.locator(one).boundingBox()),
    );
    assert.ok(Math.abs(hint.y - input.y) < 20 && hint.x > 0);
    await editor.finish("cancel");
  });

  it("one click saves a report that stands alone, runs again, and keeps users' text as text", async () => {
    const steps = {
      control: { name: HOSTILE },
      sweep: { axes: [axis("transmitter.powerDbm", "-40, -35")] },
      ...SEVEN,
      monteCarlo: fixedTrials(20),
      plot: { name: HOSTILE, title: HOSTILE },
    };
    const info = `## Steps\n\n1. Click **Run**. ${HOSTILE} ![x](${editor.server.url}x.png) [y](javascript:alert(1))\n\n${HOSTILE}`;
    const flow = [
      ...onCanvas(steps),
      { id: "steps", type: "comment", z: "tab", x: 600, y: 30, info },
      { id: "other", type: "tab", label: "Private" },
    ];
    await editor.load(flow.map((one) => (one.id === "tab" ? { ...one, label: HOSTILE } : one)));
    await editor.page.locator("#wban-control-control").fill("310");
    await editor.picture("plot", "&lt;img");
    await editor.settle();
    await editor.openBench();
    const [download] = await Promise.all([editor.page.waitForEvent("download"), click("Save report", ".wban-bench")]);
    const active = "img[src=x], img[src^=http], a[href^=javascript], .wban-steps script";
    assert.deepEqual(await editor.page.evaluate((selector) => [window.hit, document.querySelector(selector)], active), [
      undefined,
      null,
    ]);

    const report = await editor.browser.newPage();
    await report.setContent(readFileSync(await download.path(), "utf8"));
    assert.equal(await report.locator(`script, img, link, iframe, a[href^=javascript]`).count(), 0);
    assert.equal(await report.locator("figure svg").count(), 1);
    const text = await report.innerText("body");
    for (const part of [
      HOSTILE,
      "Figure 1.",
      "Distance 310 mm",
      "Seed 1.",
      "95% interval",
      "Noise figure",
      "published",
      "assumed",
      "Takizawa",
      "node-red-wban 0.",
    ])
      assert.ok(text.includes(part), part);
    const saved = JSON.parse(await report.textContent("pre"));
    await report.close();
    assert.deepEqual(
      [saved.some(({ id }) => id === "other"), saved.find(({ id }) => id === "control").value],
      [false, "310"],
    );

    const chartNow = async () => (await (await fetch(`${editor.server.url}wban/plot/plot/chart`)).json()).chart;
    const drawn = await chartNow();
    await editor.load(saved);
    await editor.runTab();
    await until(async () => JSON.stringify(await chartNow()) === JSON.stringify(drawn), "the same figure");
  });
});
