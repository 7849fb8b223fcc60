const assert = require("node:assert/strict");
const { readFileSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { useEditor } = require("../support/editor");
const { SEVEN, awgn, axis, fixedTrials, node, onCanvas, wire } = require("../support/flows");
const { example } = require("../support/examples");
const { denseSweepFile } = require("../support/files");
const { scratch } = require("../support/processes");
const { until } = require("../support/runtime");

describe("pictures and controls", () => {
  const editor = useEditor();
  const statusOf = (id) => editor.page.evaluate((wanted) => RED.nodes.node(wanted).status?.text ?? "", id);
  const slide = (id, value) => editor.page.locator(`#wban-control-${id}`).fill(String(value));

  it("the first tab shows body, channel, signal and a BER curve at one click", async () => {
    await editor.load();
    await editor.pressInjects();
    await editor.settle();
    const pictures = await Promise.all((await editor.ids("wban-plot")).map((id) => editor.picture(id, "<svg")));
    for (const title of ["Links on the body", "Power delay profile", "Waveform", "Bit error rate"])
      assert.ok(
        pictures.some((svg) => svg.includes(title)),
        title,
      );
    assert.match(
      await editor.page.innerText(".wban-budget"),
      /Transmit power\s+−14.3\s+dBm[^]*Path gain[^]*Noise density\s+−161.0[^]*Eb\/N0[^]*Margin/,
    );
  });

  it("a slider stays live while a dense Touchstone file goes through to a BER row", async () => {
    const filename = join(scratch(), "dense.s2p");
    writeFileSync(filename, denseSweepFile(20_001));
    const steps = {
      "file in": { filename, filenameType: "str", format: "" },
      import: {},
      transmitter: { packetBits: 256 },
      convolution: {},
      noise: {},
      receiver: {},
      monteCarlo: fixedTrials(100),
    };
    const slid = [
      node("control", "control", { x: 500 }, ["topology"]),
      node("topology", "topology", { x: 650 }, ["live"]),
      node("live", "plot", { x: 800 }),
    ];
    await editor.load([...onCanvas(steps), ...slid]);
    await editor.press("go");
    await until(async () => /^finding paths/.test(await statusOf("import")), "the import's progress");
    for (const distance of [500, 900, 700]) {
      await slide("control", distance);
      await editor.picture("live", `A link of ${distance} mm`);
    }
    assert.match(await statusOf("import"), /^finding paths/, "the import had ended before the moves");
    await until(async () => /^BER .*100 trials$/.test(await statusOf("monteCarlo")), "the row");
  });

  it("a picture survives a tab switch and a reload", async () => {
    await editor.load([...onCanvas({ delayProfile: {}, plot: {} }), { id: "other", type: "tab", label: "Other" }]);
    await editor.press("go");
    const subtitle = /\d+ paths, mean delay [^<]+/.exec(await editor.picture("plot", "Power delay profile"))[0];
    await editor.page.evaluate(() => RED.workspaces.show("other"));
    await editor.page.waitForSelector(".wban-picture", { state: "detached" });
    await editor.page.evaluate(() => RED.workspaces.show("tab"));
    await editor.picture("plot", subtitle);
    await editor.page.reload();
    await editor.picture("plot", subtitle);
  });

  it("a picture follows a dark theme", async () => {
    await editor.load(onCanvas({ delayProfile: {}, plot: {} }));
    await editor.press("go");
    await editor.picture("plot", 'fill="#222222"');
    await editor.page.evaluate(() =>
      document.documentElement.style.setProperty("--red-ui-secondary-background", "#111"),
    );
    await editor.picture("plot", 'fill="#eeeeee"');
  });

  it("a picture opens large, with tooltips, zoom and downloads, and names stay text", async () => {
    const name = '=<img src=x onerror="window.hit=1">';
    const flow = onCanvas({
      control: { name },
      sweep: { axes: [axis("noise.levelDb", "0:2:6")] },
      ...awgn(0, {}, { name }),
      monteCarlo: fixedTrials(20),
      plot: {},
    });
    await editor.load(
      wire(
        [
          ...flow,
          node("second", "receiver", { name: "Plain", implementationLossDb: 3, y: 30, x: 700 }, ["monteCarlo"]),
        ],
        "noise",
        "second",
      ),
    );
    await editor.press("go");
    await editor.settle();
    await editor.picture("plot", "=&lt;img src=x");
    await editor.page.click(".wban-picture image");
    const chart = editor.page.locator(".wban-large-chart");
    const { x, y, width, height } = await chart
      .locator('path[transform^="matrix"][fill="#0072b2"]')
      .nth(1)
      .boundingBox();
    await editor.page.mouse.move(x + width / 2, y + height / 2);
    await chart.getByText(/^BER: [\d.]+ \(/).waitFor();
    const ticks = () =>
      chart
        .locator("text")
        .allTextContents()
        .then((texts) => texts.filter((text) => /^[\d.]+$/.test(text)).join());
    const whole = await ticks();
    await editor.page.mouse.wheel(0, -600);
    await until(async () => (await ticks()) !== whole, "the zoom");

    for (const [kind, content] of [
      ["SVG", /^<svg [^]*=&lt;img/],
      ["PNG", /^.PNG/],
      ["CSV", /\n"'=<img src=x/],
    ]) {
      const [download] = await Promise.all([
        editor.page.waitForEvent("download"),
        editor.page.getByRole("button", { name: kind }).click(),
      ]);
      assert.match(readFileSync(await download.path(), "latin1"), content);
    }
    await editor.page.keyboard.press("Escape");
    await editor.page.waitForSelector(".wban-large", { state: "detached" });
    assert.deepEqual(await editor.page.evaluate(() => [window.hit, document.querySelectorAll('img[src="x"]').length]), [
      undefined,
      0,
    ]);
  });

  it("a network follows a slider, its timeline zooms in time alone, and its button stops it", async () => {
    const flow = example("22");
    const idOf = (wanted) => flow.find((one) => Object.entries(wanted).every(([key, value]) => one[key] === value)).id;
    const [timeline, mac] = [idOf({ chart: "timeline" }), idOf({ type: "wban-mac" })];
    await editor.load(flow);
    await slide(idOf({ param: "mac.beaconPeriodMs" }), 200);
    await editor.picture(timeline, ">600<");
    await editor.settle();

    await editor.page.click(`[id="${timeline}"] .wban-picture image`);
    const chart = editor.page.locator(".wban-large-chart");
    const frames = chart.locator('path[fill="#0072b2"]').first();
    const before = await frames.boundingBox();
    await editor.page.mouse.move(before.x, before.y + before.height / 2);
    // A turn of the wheel zooms by a tenth.
    for (let turns = 0; turns < 4; turns++) {
      await editor.page.mouse.wheel(0, -600);
      await editor.page.waitForTimeout(150);
    }
    await until(async () => (await frames.boundingBox()).width > 1.2 * before.width, "the zoom");
    const after = await frames.boundingBox();
    assert.deepEqual([after.y, after.height], [before.y, before.height]);
    await editor.page.keyboard.press("Escape");

    await editor.load(flow.map((one) => (one.id === mac ? { ...one, runs: 1e6 } : one)));
    await editor.runTab();
    await until(async () => /left/.test(await statusOf(mac)), "progress");
    await editor.press(mac);
    await until(async () => /delivered, cancelled/.test(await statusOf(mac)), "the stop");
  });

  it("a plot says what it expected, and passes the message on", async () => {
    await editor.load(onCanvas({ plot: {}, topology: {} }));
    await editor.press("go");
    await editor.picture("plot", "This plot expected a channel");
    await until(async () => (await statusOf("topology")) === "300 mm");
  });

  it("a move reruns the flow with no deploy and no click before it, with the values of all controls", async () => {
    const controls = [
      ["control", { id: "band", param: "pathGain.band", value: "900mhz" }],
      ["control", { id: "far" }],
    ];
    await editor.load(
      onCanvas([...controls, ...Object.entries({ ...SEVEN, pathGain: { shadowing: false }, plot: {} })]),
    );
    await slide("far", 1000);
    await until(async () => (await statusOf("pathGain")) === "-49.2 dB, 900 MHz");
    await editor.picture("plot", "π/2-DBPSK");
    await editor.page.selectOption("#wban-control-band", "2.4ghz");
    await until(async () => /Path gain\s+−46.1/.test(await editor.page.innerText(".wban-budget")));
    await editor.page.reload();
    await until(async () => (await editor.page.inputValue("#wban-control-far")) === "1000");
    assert.equal(await editor.page.evaluate(() => RED.nodes.dirty()), false);
  });

  it("the latest move wins, and cancels the run under way", async () => {
    const control = { param: "transmitter.packetBits", value: "8" };
    await editor.load(
      onCanvas({
        control,
        sweep: { axes: [axis("noise.levelDb", "9, 10")] },
        ...awgn(0),
        monteCarlo: { targetErrors: 500, maxTrials: 1e12, maxSeconds: 0 },
        plot: {},
      }),
    );
    await editor.press("go");
    await until(async () => /s left/.test(await statusOf("monteCarlo")));
    for (const bits of [18, 28, 4088]) await slide("control", bits);
    await until(
      async () => /^BER .* \d{5} trials$/.test(await statusOf("monteCarlo")),
      "the last move's result",
      20_000,
    );
    const [id] = await editor.ids("wban-plot");
    const { chart } = await (await fetch(`${editor.server.url}wban/plot/${id}/chart`)).json();
    assert.deepEqual(
      chart.series.filter(({ mark }) => mark === "estimates").map(({ points }) => points.length),
      [2],
    );
  });

  it("the Monte Carlo node's button cancels its run", async () => {
    await editor.load(onCanvas({ ...awgn(4), monteCarlo: fixedTrials(1e12) }));
    await editor.press("go");
    await until(async () => /s left/.test(await statusOf("monteCarlo")));
    await editor.press("monteCarlo");
    await until(async () => /trials, cancelled$/.test(await statusOf("monteCarlo")));
  });

  for (const [what, steps, done] of [
    ["a flood of messages", { sweep: { trials: 60_000 }, topology: {}, pathGain: {}, plot: {} }, "60000 values"],
    [
      "a million samples",
      { transmitter: { packetBits: 16_384 }, noise: { mode: "snr" }, plot: { chart: "waveform", symbols: 16_384 } },
      "Waveform",
    ],
  ]) {
    it(`${what} reaches the editor as a few small messages`, async () => {
      const sizes = [];
      let frames = 0;
      editor.page.on(
        "response",
        (response) =>
          response.url().includes("/wban/plot/") &&
          response.body().then(
            (body) => sizes.push(body.length),
            () => {},
          ),
      );
      editor.page.on("websocket", (socket) =>
        socket.on("framereceived", ({ payload }) => (frames += JSON.parse(payload).length)),
      );
      await editor.load(onCanvas(steps));
      const started = performance.now();
      await editor.press("go");
      await editor.picture("plot", done);
      const tenths = (performance.now() - started) / 100;
      // Each of the nodes, and the plot's notice, may speak once in a tenth of a second, and the tab's notice in two.
      assert.ok(
        frames < 30 + 5.5 * tenths && sizes.length < 5 + tenths && Math.max(...sizes) < 120_000,
        `${frames} frames, ${sizes}`,
      );
    });
  }
});
