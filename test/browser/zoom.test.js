const assert = require("node:assert/strict");
const { useEditor } = require("../support/editor");
const { example } = require("../support/examples");
const { awgn, axis, fixedTrials, onCanvas } = require("../support/flows");
const { near } = require("../support/statistics");

const CHART = ".wban-large-chart";
const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/** Reads "20", "10⁻³" and "2×10⁻³". Any other text is NaN. */
function valueOf(text) {
  const [, factor = 1, power] = text.match(/^(?:([\d.]+)×)?10([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)$/) ?? [];
  if (!power) return Number(text);
  return Number(`${factor}e${[...power].map((sign) => (sign === "⁻" ? "-" : SUPERSCRIPTS.indexOf(sign))).join("")}`);
}

describe("zoom on a log axis", () => {
  const editor = useEditor();
  const pause = () => editor.page.waitForTimeout(120);

  async function openLarge(flow, wanted) {
    const { id } = flow.find((node) => node.type === "wban-plot" && wanted(node));
    await editor.load(flow);
    await editor.runTab();
    await editor.picture(id, "<svg");
    await editor.settle();
    await editor.page.click(`[id="${id}"] .wban-picture image`);
    await editor.page.waitForSelector(`${CHART} text`);
    await editor.page.waitForTimeout(500);
  }

  /** An axis as its drawn labels show it: their texts, the pixels of a decade, and the log of the value at a pixel. */
  async function scale(along) {
    const anchor = along === "y" ? "end" : "middle";
    const labels = await editor.page.$$eval(`${CHART} text[text-anchor=${anchor}]`, (texts) =>
      texts.map((text) => ({ text: text.textContent, x: text.getScreenCTM().e, y: text.getScreenCTM().f })),
    );
    const ticks = labels
      .map((label) => ({ text: label.text, at: label[along], log: Math.log10(valueOf(label.text)) }))
      .filter(({ log }) => Number.isFinite(log))
      .sort((a, b) => a.log - b.log);
    assert.ok(ticks.length >= 2, `two ticks among ${labels.map(({ text }) => text)}`);
    const [first, last] = [ticks[0], ticks.at(-1)];
    const decade = (last.at - first.at) / (last.log - first.log);
    return { texts: ticks.map(({ text }) => text), decade, logAt: (pixel) => first.log + (pixel - first.at) / decade };
  }

  async function turn(notches) {
    for (let i = 0; i < Math.abs(notches); i++) {
      await editor.page.mouse.wheel(0, -120 * Math.sign(notches));
      await pause();
    }
  }

  const POINTER = { x: 600, y: 330 };

  async function zoomsAndDrags(along) {
    const { mouse } = editor.page;
    const pixel = POINTER[along];
    const whole = await scale(along);
    await mouse.move(POINTER.x, POINTER.y);
    await turn(1);
    const closer = await scale(along);
    // ECharts enlarges by 1.1 to 1.4 for a notch.
    near(closer.decade / whole.decade, 1.25, 0.16);
    await turn(7);
    const close = await scale(along);
    near(close.decade / whole.decade, (closer.decade / whole.decade) ** 8, 0.1);
    near(close.logAt(pixel), whole.logAt(pixel), 2 / Math.abs(close.decade));

    await mouse.down();
    await mouse.move(POINTER.x + 60, POINTER.y + 60, { steps: 6 });
    await mouse.up();
    await pause();
    const dragged = await scale(along);
    near(dragged.decade / close.decade, 1, 0.01);
    near(dragged.logAt(pixel + 60), close.logAt(pixel), 2 / Math.abs(close.decade));

    await editor.page.locator(".wban-large").getByRole("button", { name: "Reset zoom" }).click();
    const reset = await scale(along);
    assert.deepEqual([reset.texts, reset.decade], [whole.texts, whole.decade]);
    return { whole, closer };
  }

  it("a BER curve zooms and drags in decades about the pointer, and resets", async () => {
    await openLarge(example("04"), () => true);
    const { whole, closer } = await zoomsAndDrags("y");
    assert.deepEqual(closer.texts, whole.texts.slice(1, -1));
  });

  it("a zoom into less than a decade still has distinct ticks, and the wheel leads back to the whole axis", async () => {
    const whole = await scale("y");
    await editor.page.mouse.move(POINTER.x, POINTER.y);
    await turn(36);
    const { texts, decade } = await scale("y");
    assert.ok(decade / whole.decade > 25);
    assert.equal(new Set(texts).size, texts.length);
    for (const text of texts) assert.match(text, /^(\d(\.\d\d?)?×)?10⁻.$/);
    await turn(-40);
    assert.deepEqual((await scale("y")).texts, whole.texts);
  });

  it("a log x axis does the same", async () => {
    const sweep = { axes: [axis("transmitter.packetBits", "10, 100, 1000, 10000")] };
    await openLarge(onCanvas({ sweep, ...awgn(0), monteCarlo: fixedTrials(5), plot: {} }), () => true);
    await zoomsAndDrags("x");
  });

  it("a picture of lines keeps its tooltip after a zoom", async () => {
    await openLarge(example("22"), ({ chart }) => chart === "latency");
    await zoomsAndDrags("x");
    await editor.page.mouse.move(POINTER.x, POINTER.y);
    await turn(2);
    await editor.page.mouse.move(POINTER.x + 5, POINTER.y);
    await editor.page
      .locator(CHART)
      .getByText(/^Latency \(ms\): \d/)
      .first()
      .waitFor();
  });
});
