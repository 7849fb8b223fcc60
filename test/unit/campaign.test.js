const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const seedrandom = require("seedrandom");
const wban = require("../../dist/src");
const { need, pythonWith } = require("../support/processes");
const { near } = require("../support/statistics");

const [SLOPE, INTERCEPT, FLOOR] = [-29.3, 8, -88];

/** Readings at places from 0.2 to 3 m. `shadowDb` is shared at a place, and `fadingDb` is each reading's own. */
function campaign(seed, { places, readings = 1, shadowDb = 0, fadingDb = 0, clipped, rounded }) {
  const random = seedrandom(`campaign ${seed}`);
  const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  return Array.from({ length: places }, (_, place) => {
    const distanceMm = 200 * 15 ** (place / (places - 1));
    const levelDb = INTERCEPT + SLOPE * Math.log10(distanceMm) + shadowDb * normal();
    return Array.from({ length: readings }, () => {
      const gainDb = Math.max(levelDb + fadingDb * normal(), clipped ? FLOOR : -Infinity);
      return { distanceMm, gainDb: rounded ? Math.round(gainDb) : gainDb };
    });
  }).flat();
}

describe("the fit of a campaign", () => {
  for (const [name, kind] of Object.entries({
    "a fifth clipped": { places: 200, shadowDb: 6.89, clipped: true },
    "few readings, clipped": { places: 15, shadowDb: 6.89, clipped: true },
    "100 readings at 10 places": { places: 10, readings: 100, shadowDb: 6, fadingDb: 2 },
    "places that barely differ": { places: 10, readings: 30, shadowDb: 1, fadingDb: 4 },
    "repeated, clipped and rounded": {
      places: 10,
      readings: 30,
      shadowDb: 5,
      fadingDb: 5,
      clipped: true,
      rounded: true,
    },
  })) {
    it(`has 95% intervals that hold in at least 92% of campaigns: ${name}`, () => {
      // 92% lies 4.4 standard errors below 95%.
      const runs = 1000;
      const fits = Array.from({ length: runs }, (_, seed) =>
        wban.fit(campaign(seed, kind), kind.clipped ? { floorDb: FLOOR } : {}),
      );
      const truths = { slopeDb: SLOPE, interceptDb: INTERCEPT, sigmaDb: Math.hypot(kind.shadowDb, kind.fadingDb ?? 0) };
      for (const [parameter, truth] of Object.entries(truths)) {
        const share =
          fits.filter((fit) => fit[`${parameter}Low`] <= truth && truth <= fit[`${parameter}High`]).length / runs;
        assert.ok(share >= 0.92 && share < 0.99, `${parameter}: ${share}`);
      }
    });
  }

  it("finds the peak of the censored likelihood that SciPy finds", function () {
    const python = pythonWith("scipy");
    need(this, python, "Python with SciPy");
    const points = campaign("peak", { places: 60, shadowDb: 7, clipped: true });
    const script = `import json, sys, numpy as np
from scipy import optimize, stats
d, y = np.array(json.load(sys.stdin)).T
def cost(p):
    mean = p[0] * np.log10(d) + p[1]
    return -np.where(y > ${FLOOR}, stats.norm.logpdf(y, mean, p[2]), stats.norm.logcdf(${FLOOR}, mean, p[2])).sum()
print(list(map(float, optimize.minimize(cost, [-25, 0, 5], method="Nelder-Mead", options={"xatol": 1e-7, "fatol": 1e-10}).x)))`;
    const [slope, intercept, sigma] = JSON.parse(
      execFileSync(python, ["-c", script], { input: JSON.stringify(points.map(Object.values)) }),
    );
    const fit = wban.fit(points, { floorDb: FLOOR });
    const seen = points.filter(({ gainDb }) => gainDb > FLOOR).length;
    assert.equal(fit.censored, 60 - seen);
    [slope, intercept, sigma * Math.sqrt(seen / (seen - 2))].forEach((value, i) =>
      near([fit.slopeDb, fit.interceptDb, fit.sigmaDb][i], value, 1e-4),
    );
  });

  it("learns nothing from copies of a reading", () => {
    const once = campaign("copies", { places: 8, shadowDb: 5 });
    const [plain, copied] = [wban.fit(once), wban.fit(once.flatMap((point, i) => Array(1 + 9 * i).fill(point)))];
    for (const name of ["slopeDb", "slopeDbLow", "interceptDbHigh", "sigmaDb", "sigmaDbHigh"])
      near(copied[name], plain[name], 1e-6, name);
    assert.equal(copied.places, 8);
    assert.equal(wban.fit([...once, ...once], { repeats: "independent" }).places, undefined);
  });

  it("doubts a pile of lowest values until it has the floor, and seldom doubts rounded readings", () => {
    const kind = { places: 200, shadowDb: 6.89, rounded: true };
    const clipped = campaign("pile", { ...kind, clipped: true });
    assert.match(wban.fit(clipped).doubts[0], /have the lowest value, -88 dB.* Set “Floor” to -88/);
    assert.equal(wban.fit(clipped, { floorDb: FLOOR }).doubts, undefined);
    assert.ok(
      Array.from({ length: 400 }, (_, seed) => wban.fit(campaign(seed, kind))).filter(({ doubts }) => doubts).length <
        12,
    );
    assert.throws(() => wban.fit(clipped, { floorDb: -20 }), /floorDb: -20 dB leaves 0 gains/);
  });

  it("names outliers by their lines, or in a plain list by their places", async () => {
    const rows = campaign("outliers", { places: 30, shadowDb: 2 }).map(({ distanceMm, gainDb }, i) => [
      distanceMm,
      gainDb - ({ 4: 40, 20: 35 }[i] ?? 0),
    ]);
    const { points } = await wban.importFile(["A title", "", "d (mm),Gain (dB)", ...rows].join("\n"));
    const named = (list) => wban.fit(list).doubts.map((doubt) => doubt.split(",")[0]);
    assert.deepEqual(
      [named(points), named([...points])],
      [
        ["Line 8", "Line 24"],
        ["Point 5", "Point 21"],
      ],
    );
  });
});
