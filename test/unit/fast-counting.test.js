const assert = require("node:assert/strict");
const wban = require("../../dist/src");
const { whyCounted } = require("../../dist/src/analytic/method");
const { PRESETS } = require("../../dist/src/phy/families");
const { SEVEN } = require("../support/flows");
const { links } = require("../support/links");
const { DRAWN, compared, coverage, losing, toleranceOf } = require("../support/methods");
const { fc, holds } = require("../support/properties");
const { near } = require("../support/statistics");

const BLOCKS = 30;
/** Student's t for 29 degrees of freedom strays this far as seldom as a normal does 4.5. */
const T = 5.5;

/** Returns whether the fast method takes the link, and counting reached it by losing 30 packets or more. */
function assertAgrees(link, reference) {
  const channel = wban.simulate(losing(link, 0.4, reference));
  if (whyCounted(channel, 1)) return false;
  const trials = channel.signal.length > 4000 ? 15 : 40;
  const found = compared(channel, BLOCKS, trials);
  if (found.per.counted * BLOCKS * trials < 30) return near(found.per.fast, 0, 60 / (BLOCKS * trials), "PER") ?? false;
  for (const [figure, { fast, counted, standardError }] of Object.entries(found)) {
    const allowed = toleranceOf(channel, figure) * counted;
    near(fast, counted, T * standardError + allowed, figure);
  }
  return true;
}

describe("the fast method against counting @slow", function () {
  this.timeout(0);

  it("agrees on 300 random chains and more", () => {
    let reached = 0;
    const references = fc.constantFrom("mean", "packet");
    holds(
      fc.property(links, references, (link, reference) => void (reached += assertAgrees(link, reference))),
      320,
    );
    assert.ok(reached >= 300, `only ${reached} chains were compared`);
  });

  it("agrees on every preset, over its band's channel", () => {
    for (const [preset, { band }] of Object.entries(PRESETS))
      assert.ok(
        assertAgrees({ ...SEVEN, pathGain: { band }, transmitter: { preset, packetBits: 51 } }, "mean"),
        preset,
      );
  });
});

describe("the fast method's interval @slow", () => {
  for (const [name, link] of Object.entries(DRAWN)) {
    it(`holds in 92% of runs of ${name}`, async () => {
      const { held } = await coverage(link, 100, 2000);
      assert.ok(held >= 0.92, `it held in ${held}`);
    });
  }
});
