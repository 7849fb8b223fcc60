/** The fast method beside counting, on random links with interference in bursts. */
const wban = require("../../dist/src");
const { Replay } = require("../../dist/src/link/chain/replay");
const { whyCounted } = require("../../dist/src/analytic/method");
const { payloadS } = require("../../dist/src/phy/radio");
const { drawBursts } = require("../../dist/src/random/bursts");
const { RandomStream } = require("../../dist/src/random/stream");
const { shortestBurstS } = require("../../dist/src/analytic/obstacles");
const { between, oneOf } = require("./links");
const { fastRow, ratesOf } = require("./methods");
const { fc } = require("./properties");
const { deviation, mean } = require("./statistics");

const BLOCKS = 30;

const plain = { code: oneOf("none"), spreading: oneOf(1) };
const typed = (modulations, rest) =>
  fc.record({
    modulation: oneOf(...modulations),
    samplesPerSymbol: oneOf(2, 4, 8),
    pulse: oneOf("rrc", "rectangular"),
    rollOff: oneOf(0.2, 0.5, 1),
    code: oneOf("none", "bch-63-51"),
    spreading: oneOf(1, 1, 2),
    ...rest,
  });
const COHERENT = ["bpsk", "qpsk", "8psk", "16qam", "ook"];
const PRESETS = ["ble-1m", "ble-2m", "ble-coded-s2", "ble-coded-s8", "802.15.4"].concat(
  ["121.4", "242.9", "485.7", "971.4"].map((rate) => `2.4ghz-${rate}`),
);

const sources = fc.record({
  kind: oneOf("noise", "noise", "wifi", "same-radio"),
  /** The margin of a packet that the interferer covers. */
  marginDb: between(-30, 1),
  logDutyCycle: between(-4, 0),
  /** From 0 for one symbol to 1 for thirty packets, on a logarithmic scale. */
  length: between(0, 1),
});

const burstyChains = fc.record({
  transmitter: fc.oneof(
    typed(COHERENT, plain),
    typed([...COHERENT, "ppm", "dbpsk", "dqpsk", "d8psk"]),
    fc.record({ preset: oneOf(...PRESETS) }),
  ),
  packetBits: oneOf(51, 200, 600),
  shadowing: fc.boolean(),
  fading: oneOf(undefined, undefined, { model: "rayleigh" }, { model: "rice", kFactorDb: 6 }),
  noiseDb: between(10, 30),
  sources: oneOf(1, 1, 1, 2).chain((count) => fc.array(sources, { minLength: count, maxLength: count })),
});

/** A radio like ours lies so far off that it is white noise, and it fades. */
const SETTINGS = { "same-radio": { offsetHz: 4e7, floorDb: -20, fading: "rayleigh" } };

function linkOf({ transmitter, packetBits, shadowing, fading, noiseDb, sources }) {
  const link = {
    topology: {},
    pathGain: { band: "2.4ghz", shadowing },
    fading,
    transmitter: { ...transmitter, packetBits },
    convolution: {},
    noise: { mode: "ebn0", levelDb: noiseDb },
    receiver: { detector: ["ook", "ppm"].includes(transmitter.modulation) ? "matched" : "auto" },
  };
  const steady = { ...link, pathGain: { band: "2.4ghz", shadowing: false }, fading: undefined, noise: { mode: "off" } };
  const interference = sources.map(({ kind, marginDb, logDutyCycle, length }) => {
    const source = { kind, ...SETTINGS[kind] };
    const { packet, reception } = wban.simulate({ ...steady, interference: { ...source, sirDb: 0, fading: "none" } });
    const symbols = (30 * payloadS(packet) * packet.symbolRateHz) ** length;
    const burstMs = (1000 * symbols) / packet.symbolRateHz;
    return { ...source, sirDb: marginDb - reception.marginDb, dutyCycle: 10 ** logDutyCycle, burstMs };
  });
  return { ...link, interference };
}

/** Bursts as the interference node draws them, until `wanted` packets are hit. The share that is hit is counted too. */
function drawHits({ burstMs, dutyCycle }, durationS, wanted, random) {
  const hits = [];
  let drawn = 0;
  for (; hits.length < wanted; drawn++) {
    const spans = drawBursts(durationS, burstMs / 1000, dutyCycle, random);
    if (spans.length) hits.push(spans);
  }
  // Without the last hit, which ended the loop, the share has no bias.
  return { hits, share: (wanted - 1) / (drawn - 1) };
}

const durationOf = ({ signal }) => signal.length / signal.sampleRateHz;

/**
 * A count that reaches tiny duty cycles, and uses no formula. For each set of sources it sends `packets` waveforms that
 * just those sources hit, and weights their errors by the counted share of such packets.
 */
function countedRates(link, block, packets) {
  const channel = wban.simulate(link);
  const replay = new Replay(channel);
  const random = new RandomStream([block]);
  const drawn = link.interference.map((source) => drawHits(source, durationOf(channel), packets, random));
  const rates = { ber: 0, per: 0 };
  for (let set = 0; set < 2 ** drawn.length; set++) {
    const isOn = (nth) => (set >> nth) & 1;
    const weight = drawn.reduce((product, { share }, nth) => product * (isOn(nth) ? share : 1 - share), 1);
    for (let i = 0; i < packets && weight > 0; i++) {
      const air = { burstsOf: (nth) => (isOn(nth) ? drawn[nth].hits[i] : []), withFrames: ({ signal }) => signal };
      const { bitErrors, bits } = replay.open(block * packets + i)({ packet: 0, elapsedS: 0, air }).reception;
      rates.ber += (weight * bitErrors) / bits / packets;
      rates.per += (weight * Number(bitErrors > 0)) / packets;
    }
  }
  return rates;
}

/**
 * The link with enough errors to count. Its interferers grow until one hit packet in ten is lost. Its noise falls until
 * the bursts cause half of the errors. Where under 5% of all packets are lost, the noise's own errors are too few to
 * count, so it falls until they are under 1%.
 */
function countable(link) {
  const foreseen = (settings) => ratesOf(wban.simulate(settings), "fast", 0, 30);
  const quiet = { ...link, noise: { mode: "off" } };
  const hit = Math.max(
    ...link.interference.map(
      (source) => drawHits(source, durationOf(wban.simulate(link)), 100, new RandomStream([-1])).share,
    ),
  );
  if (foreseen(quiet).per < 0.1 * hit)
    return countable({ ...link, interference: link.interference.map((one) => ({ ...one, sirDb: one.sirDb - 3 })) });
  const [all, unhit] = [foreseen(link), foreseen({ ...link, interference: undefined })];
  const most = all.per > 0.05 ? 0.5 : 0.01;
  if (unhit.per < most * all.per && unhit.ber < most * all.ber) return link;
  return countable({ ...link, noise: { mode: "ebn0", levelDb: link.noise.levelDb + 5 } });
}

/** The link with its bursts made just long enough for the fast method, where they are too short. */
function lengthened(link) {
  const leastMs = 1000 * shortestBurstS(wban.simulate(link).packet);
  return {
    ...link,
    interference: link.interference.map((one) => ({ ...one, burstMs: Math.max(one.burstMs, leastMs) })),
  };
}

/** The row of the fast method beside a count. Undefined where a run would count. */
async function besideCount(link, packetsPerBlock) {
  if (whyCounted(wban.simulate(link), 1)) return undefined;
  const row = await fastRow(link);
  const blocks = Array.from({ length: BLOCKS }, (_, block) => countedRates(link, block, packetsPerBlock));
  const of = (figure) => {
    const counts = blocks.map((rates) => rates[figure]);
    const [fast, low, high] = ["", "Low", "High"].map((end) => row[figure + end]);
    return { fast, low, high, counted: mean(counts), standardError: deviation(counts) / Math.sqrt(BLOCKS) };
  };
  return { ber: of("ber"), per: of("per") };
}

/** Tries one of `burstyChains`. Where its bursts are too short, it tries the shortest that the fast method takes. */
async function studied(chain, packetsPerBlock) {
  const drawn = linkOf(chain);
  const asDrawn = !whyCounted(wban.simulate(drawn), 1);
  const taken = asDrawn ? drawn : lengthened(drawn);
  if (whyCounted(wban.simulate(taken), 1)) return undefined;
  const link = countable(taken);
  return { link, asDrawn, figures: await besideCount(link, packetsPerBlock) };
}

module.exports = { besideCount, burstyChains, lengthened, studied };
