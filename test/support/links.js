/** Random combinations of models, radios, detectors and imports, as settings of the library. */
const { PRESETS } = require("../../dist/src/phy/families");
const { fc } = require("./properties");

const oneOf = (...values) => fc.constantFrom(...values);
const between = (min, max) => fc.noBias(fc.integer({ min: 1000 * min, max: 1000 * max })).map((value) => value / 1000);
const NARROW = ["400mhz", "600mhz", "900mhz", "2.4ghz"];

const DETECTORS = {
  bpsk: ["matched", "rake", "mmse"],
  qpsk: ["matched", "rake", "mmse"],
  "8psk": ["matched", "rake", "mmse"],
  "16qam": ["matched", "rake", "mmse"],
  dbpsk: ["differential", "matched", "rake", "mmse"],
  dqpsk: ["differential", "matched", "rake", "mmse"],
  d8psk: ["differential", "matched", "rake", "mmse"],
  ook: ["energy", "matched", "rake"],
  ppm: ["energy", "matched", "rake"],
};

const receiverFor = (modulation) =>
  oneOf(...DETECTORS[modulation]).chain((detector) =>
    fc.record({
      detector: oneOf(detector),
      ...(detector === "rake" && { fingers: oneOf(1, 2, 6), fingerChoice: oneOf("strongest", "first") }),
    }),
  );

/** A transmitter that suits a band, and a receiver that suits the transmitter. */
function radioFor(band) {
  const uwb = band === "uwb";
  const typed = fc.record({
    modulation: oneOf(...Object.keys(DETECTORS)),
    samplesPerSymbol: uwb ? oneOf(16, 64) : oneOf(2, 4, 8),
    pulse: uwb ? oneOf("impulse", "impulse", "rrc") : oneOf("auto", "rectangular"),
    code: oneOf("none", "none", "bch-63-51"),
    spreading: oneOf(1, 1, 2),
  });
  const presets = Object.keys(PRESETS).filter(
    (name) => PRESETS[name].band === band && !PRESETS[name].frame && !(uwb && PRESETS[name].symbolRateHz < 3e6),
  );
  const preset = presets.length ? fc.record({ preset: oneOf(...presets) }) : typed;
  return fc.oneof({ weight: 3, arbitrary: typed }, preset).chain((transmitter) =>
    fc.record({
      transmitter: oneOf({ ...transmitter, packetBits: 120 }),
      receiver: receiverFor(transmitter.modulation ?? PRESETS[transmitter.preset].modulation),
    }),
  );
}

const fadings = oneOf(
  undefined,
  undefined,
  { model: "rayleigh" },
  { model: "rice", kFactorDb: 6 },
  { model: "nakagami", nakagamiM: 2 },
  { model: "log-normal" },
  { model: "gamma", timing: "correlated" },
);

const narrowGains = oneOf(
  ...NARROW.flatMap((band) => ["nict-2008", "cm3a", "free-space"].map((model) => ({ model, band }))),
  { model: "cm1", band: "400mhz" },
  { model: "cm2", band: "400mhz" },
  { model: "cm3b", band: "2.4ghz" },
);
const narrowChannels = fc.record({
  pathGain: narrowGains,
  delayProfile: oneOf(undefined, {}, { model: "custom" }),
  fading: fadings,
});
const uwbChannels = fc.record({
  pathGain: oneOf(...["nict-2008", "cm3a", "cm4"].map((model) => ({ model, band: "uwb" }))),
  delayProfile: oneOf(undefined, {}, {}, { model: "nict-2008", environment: "anechoic" }),
});

const linksOver = (channels) =>
  channels.chain((channel) =>
    fc
      .tuple(radioFor(channel.pathGain.band), between(100, 600), oneOf("sinc", "sinc", "nearest"))
      .map(([radio, distanceMm, interpolation]) => ({
        topology: { distanceMm },
        ...channel,
        ...radio,
        convolution: { interpolation },
        noise: {},
      })),
  );

/** One to five paths as [delay in ns, gain in dB, phase in degrees], the first at time zero. */
const pathLists = fc
  .array(fc.tuple(between(3, 9), between(-70, -60), between(0, 360)), { minLength: 1, maxLength: 5 })
  .map((paths) =>
    paths.map(([, gainDb, phase], l) => [paths.slice(0, l).reduce((sum, [gapNs]) => sum + gapNs, 0), gainDb, phase]),
  );

/** Paths to import, their band, and a radio for it. */
const importedLinks = oneOf("uwb", "uwb", "2.4ghz").chain((band) =>
  fc.record({ band: oneOf(band), paths: pathLists, radio: radioFor(band) }),
);

module.exports = {
  between,
  importedLinks,
  links: linksOver(fc.oneof(narrowChannels, uwbChannels)),
  narrowLinks: linksOver(narrowChannels),
  oneOf,
};
