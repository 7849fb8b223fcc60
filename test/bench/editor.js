/* global RED, MutationObserver, document, requestAnimationFrame, window */
const { join } = require("node:path");
const { CHROMIUM, Editor, startServer } = require("../support/editor");
const { SEVEN, onCanvas } = require("../support/flows");
const { runToEnd } = require("../support/processes");
const { median, targets } = require("./report");

/** From a slider's event to the frame that shows the new picture. It runs in the page. */
function moveToPicture(value) {
  return new Promise((resolve) => {
    const started = performance.now();
    const observer = new MutationObserver(() => {
      observer.disconnect();
      requestAnimationFrame(() => resolve(performance.now() - started));
    });
    observer.observe(document.querySelector(".wban-picture"), { attributeFilter: ["href"], subtree: true });
    Object.assign(document.querySelector("#wban-control-control"), { value }).dispatchEvent(new Event("input"));
  });
}

/** From a slider's event to the frame in which a plot's new curve has all ten points. It runs in the page. */
function moveToCurve([plot, slider, value]) {
  return new Promise((resolve) => {
    const started = performance.now();
    const image = () => document.getElementById(plot).querySelector(".wban-picture image");
    const observer = new MutationObserver(() => {
      const svg = decodeURIComponent(image().getAttribute("href"));
      // The new curve shows first with rough points, which the old one has none of.
      if (!svg.includes("still rough") || svg.split('transform="matrix(').length <= 10) return;
      observer.disconnect();
      requestAnimationFrame(() => resolve(performance.now() - started));
    });
    observer.observe(document.getElementById(plot), { attributeFilter: ["href"], subtree: true });
    Object.assign(document.querySelector(`#wban-control-${slider}`), { value }).dispatchEvent(new Event("input"));
  });
}

/** The time that Node-RED spends in loading this package's nodes: their modules and their HTML. */
async function loadMs() {
  const script = `
    const { nodes, plugins } = require("./package.json")["node-red"];
    const started = performance.now();
    for (const file of Object.values(nodes)) require("./" + file);
    for (const file of Object.values({ ...nodes, ...plugins })) require("fs").readFileSync(file.replace(/js$/, "html"), "utf8");
    console.log(performance.now() - started);`;
  return Number((await runToEnd(process.execPath, ["-e", script], { cwd: join(__dirname, "..", "..") })).out);
}

/** Moves the slider in even steps, and gives the time in ms from each move to its picture. */
async function timedMoves({ page }, count, first, step) {
  const times = [];
  for (let i = 0; i < count; i++) {
    await page.waitForTimeout(300);
    times.push(await page.evaluate(moveToPicture, first + step * i));
  }
  return times;
}

async function inEditor(editor) {
  await editor.load();
  const plots = await editor.ids("wban-plot");
  const clicked = performance.now();
  await editor.pressInjects();
  for (const id of plots) await editor.picture(id, "<svg");
  await editor.page.waitForFunction(
    () => RED.nodes.filterNodes({ type: "wban-monte-carlo" })[0].status?.fill === "green",
  );
  const firstTabS = (performance.now() - clicked) / 1000;

  const pictures = await Promise.all(plots.map((id) => editor.picture(id)));
  const curve = plots[pictures.findIndex((svg) => svg.includes("Bit error rate"))];
  const [, slider] = await editor.ids("wban-control");
  const curves = [];
  for (let i = 0; i < 11; i++) {
    await editor.settle();
    curves.push(await editor.page.evaluate(moveToCurve, [curve, slider, -20 - i]));
  }

  await editor.load(onCanvas({ control: {}, ...SEVEN, plot: {} }));
  await editor.press("go");
  await editor.picture("plot", "Constellation");
  const moves = await timedMoves(editor, 21, 400, 50);

  const coloured = [];
  for (const [posture, metric] of [
    ["standing", "auto"],
    ["walking", "auto"],
    ["walking", "outage"],
  ]) {
    const onBody = { topology: { mode: "sites", posture }, pathGain: { model: "body" }, fading: { model: "body" } };
    const control = { param: "topology.girthCm", value: "80", min: "60", max: "140", step: "1" };
    const radio = { transmitter: {}, convolution: {}, noise: {}, receiver: {} };
    await editor.load(onCanvas({ control, ...onBody, ...radio, plot: { chart: "skin", metric } }));
    await editor.press("go");
    await editor.picture("plot", "to the right hip");
    const times = await timedMoves(editor, 11, 85, 3);
    const what = `${posture}, by ${metric === "auto" ? "gain" : metric}`;
    coloured.push([`move to a redrawn coloured body, ${what}, median of 11, ms`, median(times), "<", 500]);
  }

  await editor.load(
    onCanvas({ sweep: { trials: 200_000 }, topology: {}, pathGain: {}, plot: { chart: "gain" }, statistics: {} }),
  );
  await editor.page.evaluate(() =>
    new PerformanceObserver(
      (list) => (window.longest = Math.max(window.longest ?? 0, ...list.getEntries().map(({ duration }) => duration))),
    ).observe({ type: "longtask" }),
  );
  const started = performance.now();
  await editor.press("go");
  await editor.page.waitForFunction(() => RED.nodes.node("statistics").status?.fill === "green", undefined, {
    timeout: 120_000,
  });
  const perSecond = 200_000_000 / (performance.now() - started);
  return [
    ["first tab: click to the finished BER curve, s", firstTabS, "<", 5],
    ["first tab: move to a redrawn curve of ten points, median of 11, ms", median(curves), "<", 500],
    ["move to redrawn plot, median of 21, ms", median(moves), "<", 150],
    ...coloured,
    [
      `longest pause of the page at ${Math.round(perSecond)} messages a second, ms`,
      await editor.page.evaluate(() => window.longest ?? 50),
      "<",
      500,
    ],
  ];
}

module.exports = async function editorSpeed() {
  const loads = [];
  for (let i = 0; i < 5; i++) loads.push(await loadMs());
  const rows = [["added to Node-RED's start, ms", median(loads), "<", 300]];
  if (CHROMIUM) {
    const server = await startServer();
    const editor = await Editor.open(server);
    rows.push(...(await inEditor(editor)));
    await editor.close();
    await server.stop();
  } else {
    console.log("\nChromium is missing.");
  }
  targets("Editor", rows);
};
