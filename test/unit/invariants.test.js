// What must hold of any link, tried on random combinations of its parts.
const assert = require("node:assert/strict");
const wban = require("../../dist/src");
const { runBatch } = require("../../dist/src/experiment/run/batch");
const { resultOf } = require("../../dist/src/experiment/rows/row");
const { CATALOG } = require("../../dist/src/link/registry");
const { pathsFile, sweepFile } = require("../support/files");
const { between, importedLinks, links, narrowLinks, oneOf } = require("../support/links");
const { fc, holds } = require("../support/properties");
const { Z, near, within } = require("../support/statistics");

function rowOf(channel, trials = 150, packetsPerChannel = 1) {
  const batch = {
    experiment: channel,
    inputs: [],
    firstTrial: 0,
    trials,
    targetErrors: 0,
    packetsPerChannel,
    perTarget: 0.1,
  };
  return resultOf(runBatch(batch), channel, "maxTrials", 0).row;
}

const changed = (link, stage, settings) => ({ ...link, [stage]: { ...link[stage], ...settings } });
const atLevel = (link, levelDb, reference = "mean") => ({ ...link, noise: { mode: "ebn0", levelDb, reference } });
const errorOf = ({ berLow, berHigh }) => (berHigh - berLow) / 3.92;
const sameBer = (one, other) => within(one.ber, other.ber, Math.hypot(errorOf(one), errorOf(other)), "BER");
const sameMargin = (one, other, toleranceDb) => one === other || near(one, other, toleranceDb, "margin");

/** A file's channel with a radio and thermal noise, at a power that gives an Eb/N0 near `levelDb` to a channel of `gainDb`. */
async function over(file, settings, { transmitter, receiver }, gainDb, levelDb) {
  const [channel] = (await wban.importFile(file, settings)).channels;
  const { bitRateBps } = wban.transmitter(channel, transmitter).packet;
  const powerDbm = levelDb - gainDb - 161 + 10 * Math.log10(bitRateBps);
  return wban.receiver(wban.noise(wban.convolution(wban.transmitter(channel, { ...transmitter, powerDbm }))), receiver);
}

describe("any link @slow", function () {
  this.timeout(0);

  it("has the same errors after a pure delay", () =>
    holds(
      fc.asyncProperty(importedLinks, between(0, 700), async ({ band, paths, radio }, delayNs) => {
        const after = async (ns) =>
          rowOf(await over(pathsFile(paths.map(([t, ...rest]) => [t + ns, ...rest])), { band }, radio, -60, 8));
        // Impulses fill their band to its edges, which a part of a sample tapers. The next test has those.
        sameBer(await after(band === "uwb" ? Math.round(delayNs) / 0.4992 : delayNs), await after(0));
      }),
      120,
    ));

  it("gathers the same energy from one path at any part of a sample", () =>
    holds(
      fc.asyncProperty(importedLinks, between(0, 700), async ({ band, radio }, delayNs) => {
        const after = async (ns) => (await over(pathsFile([[ns, -60, 0]]), { band }, radio, -60, 8)).reception.marginDb;
        // Those edges hold up to 5% of the energy.
        sameMargin(await after(delayNs), await after(0), 0.22);
      }),
      300,
    ));

  it("has the same errors and margin at any phase of the carrier", () =>
    holds(
      fc.asyncProperty(importedLinks, between(0, 360), async ({ band, paths, radio }, turn) => {
        const at = async (degrees) =>
          rowOf(
            await over(pathsFile(paths.map(([t, dB, phase]) => [t, dB, phase + degrees])), { band }, radio, -60, 8),
          );
        const [one, other] = [await at(turn), await at(0)];
        sameBer(one, other);
        sameMargin(one.marginDbMean, other.marginDbMean, 0.01);
      }),
      60,
    ));

  it("has the same errors whatever the ends of its measured sweep", () =>
    holds(
      fc.asyncProperty(
        importedLinks,
        between(0.4, 1.2),
        between(0.4, 3),
        async ({ band, paths, radio }, below, above) => {
          const carrierGhz = band === "uwb" ? 4.5 : 2.45;
          const echoes = paths.map(([t, dB]) => [t + 2, 10 ** (dB / 20)]);
          const swept = async (low, high) =>
            rowOf(
              await over(
                sweepFile(echoes, 401, [carrierGhz - low, carrierGhz + high]),
                { band, carrierHz: 1e9 * carrierGhz },
                radio,
                -60,
                8,
              ),
            );
          sameBer(await swept(below, above), await swept(1, 1));
        },
      ),
      60,
    ));

  it("has the same errors at any oversampling, unless it sums the noise of every sample", () =>
    holds(
      fc.property(narrowLinks, oneOf("perfect", "preamble"), (link, knowledge) => {
        fc.pre(link.receiver.detector !== "energy");
        const at = (samplesPerSymbol) =>
          rowOf(
            wban.simulate(
              changed(
                changed(atLevel(link, 6, "packet"), "transmitter", { samplesPerSymbol, preambleSymbols: 90 }),
                "receiver",
                { knowledge },
              ),
            ),
          );
        sameBer(at(4), at(16));
      }),
      100,
    ));

  it("gains as much from 3 dB more power as from 3 dB less loss", () =>
    holds(
      fc.property(links, between(-70, -30), (link, powerDbm) => {
        const louder = rowOf(wban.simulate(changed(link, "transmitter", { powerDbm: powerDbm + 3 })), 20);
        const nearer = rowOf(
          wban.simulate(changed(changed(link, "transmitter", { powerDbm }), "pathGain", { extraGainDb: 3 })),
          20,
        );
        sameMargin(louder.marginDbMean, nearer.marginDbMean, 1e-3);
        // The noise is the same, so only rounding at a boundary can change a decision, and with it a codeword.
        near(louder.bitErrors, nearer.bitErrors, 5, "bit errors");
      }),
      150,
    ));

  it("is never made worse by more power, unless it says that it has a floor", () =>
    holds(
      fc.property(links, between(0, 30), between(1, 30), (link, levelDb, moreDb) => {
        const [weak, strong] = [levelDb, levelDb + moreDb].map((level) =>
          rowOf(wban.simulate(atLevel(link, level)), 60),
        );
        assert.ok(
          strong.ber <= weak.ber + Z * errorOf(weak) || /floor/.test(strong.warning),
          `${weak.ber} rose to ${strong.ber}`,
        );
      }),
      150,
    ));

  it("has its theory within the interval", () =>
    holds(
      fc.property(
        links,
        between(2, 12),
        oneOf("mean", "packet"),
        oneOf(0, 2),
        (link, levelDb, reference, implementationLossDb) => {
          const row = rowOf(
            wban.simulate(changed(atLevel(link, levelDb, reference), "receiver", { implementationLossDb })),
            300,
          );
          fc.pre(row.berTheory !== undefined);
          const reach = (row.berTheory > row.ber ? row.berHigh - row.ber : row.ber - row.berLow) / 1.96;
          // With a code, theory is good to a few percent.
          within(row.ber, row.berTheory, reach, "BER", link.transmitter.code === "none" ? 0 : 0.05 * row.berTheory);
        },
      ),
      150,
    ));

  it("loses no more packets than its margin allows, or says why", () =>
    holds(
      fc.property(links, between(10, 30), oneOf("perfect", "preamble"), (link, levelDb, knowledge) => {
        const estimating = changed(
          changed(link, "transmitter", { preambleSymbols: 120 }),
          "receiver",
          link.receiver.detector === "energy" ? {} : { knowledge },
        );
        const row = rowOf(wban.simulate(atLevel(estimating, levelDb, "packet")));
        fc.pre(row.marginDbP5 > 0.15);
        const allowed = 0.05 + 0.95 * 0.1;
        assert.ok(
          row.per < allowed + Z * Math.sqrt(allowed / row.trials) || /floor|estimate/.test(row.warning),
          `PER ${row.per} at ${row.marginDbP5} dB`,
        );
      }),
      150,
    ));

  it("changes with any setting, or raises a doubt", () => {
    const outcome = (link) => {
      const { recipe, doubts, signal, reception, ...channel } = wban.simulate(link, { message: "Hello" });
      const { warning, ...row } = rowOf({ ...channel, recipe, signal, reception }, 3, 2);
      const { levelCrossingRateHz } = channel.fading ?? {};
      return JSON.stringify([
        row,
        warning,
        doubts,
        signal.re.slice(0, 99),
        reception.decisionsRe,
        channel.link,
        levelCrossingRateHz,
      ]);
    };
    const fields = Object.entries(CATALOG)
      .filter(([stage]) => stage !== "import" && stage !== "analyzer")
      .flatMap(([stage, { fields }]) => Object.entries(fields).map(([name, field]) => ({ stage, name, field })));
    const valueOf = ({ field }) => {
      if (field.kind === "flag") return oneOf(!field.default);
      if (field.kind === "choices") return oneOf(["back"]);
      if (field.kind === "choice")
        return oneOf(...Object.keys(field.options).filter((option) => option !== field.default));
      return oneOf(
        field.default === "auto"
          ? Math.max(field.min, 6)
          : Math.min(field.max, field.integer ? field.default + 2 : 1.5 * field.default + 0.25),
      );
    };
    const edits = oneOf(...fields).chain((target) =>
      fc.record({ stage: oneOf(target.stage), name: oneOf(target.name), value: valueOf(target) }),
    );
    holds(
      fc.property(links, fc.noBias(edits), (link, { stage, name, value }) => {
        fc.pre(link[stage] !== undefined && link[stage][name] === undefined);
        // Typing what auto has chosen is no change. Nor is "custom" for the values that it starts from.
        const sections = wban.simulate(link);
        const chosen = { ...sections.pathGain, ...sections.packet, ...(stage === "delayProfile" && sections.profile) };
        fc.pre(
          chosen[name] !== value && value !== "home-wrist" && !(value === "custom" && chosen.model === "nict-2008"),
        );
        const before = outcome(link);
        let after;
        try {
          after = outcome(changed(link, stage, { [name]: value }));
        } catch (error) {
          return assert.ok(error instanceof wban.WbanError, error);
        }
        assert.notEqual(after, before, `${stage}.${name} = ${value} changed nothing`);
      }),
      1500,
    );
  });
});
