import { MAX_NOTES } from "../base/limits";
import { Notes, doubt, routine, type Noted } from "../base/notes";
import type { Site } from "../body/sites";
import type { Work } from "../experiment/batch";
import { Distribution, type DistributionData } from "../experiment/distribution";
import { attach } from "../experiment/inputs";
import { number } from "../params/fields";
import { parseParams } from "../params/parse";
import { MAC_FIELDS } from "../protocol/mac-fields";
import type { Traffic } from "../protocol/traffic";
import { PRESETS } from "../radio/presets";
import { unpack, type Network, type PackedNetwork } from "./description";
import { isOwnProtocol } from "./formats";
import type { Counts } from "./ledger";
import { Links } from "./links";
import { membersOf, type Members, type Sensor } from "./members";
import type { States } from "./meter";
import { DoesNotFit } from "./schedule";
import { Simulation } from "./simulation";
import { Superframe } from "./superframe";
import type { Timeline } from "./timeline";

/** Consecutive runs of a network. It is data, and gives the same results wherever it runs. */
export interface NetworkBatch extends Work, PackedNetwork {
  readonly kind: "network";
  readonly firstRun: number;
  readonly runs: number;
}

/** One sensor on one body. */
export interface Outcome extends States {
  readonly counts: Counts;
  readonly latencySumMs: number;
  readonly deliveredInRun: number;
  readonly distanceMm?: number;
  readonly marginDb?: number;
  /** Another body may well lose most of its packets. */
  readonly precarious: boolean;
}

export interface SensorReport extends Noted {
  readonly link: number;
  readonly name: string;
  readonly tx?: Site;
  readonly rx?: Site;
  readonly via?: Site;
  readonly traffic?: Traffic;
  readonly txPowerDbm: number;
  readonly airTimeS: number;
  readonly ownProtocol: boolean;
  readonly outcomes: readonly Outcome[];
  readonly latencies: DistributionData;
  /** With the first run. */
  readonly timeline?: Timeline;
}

export type NetworkReport =
  { readonly sensors: readonly SensorReport[]; readonly counted: boolean } | { readonly doesNotFit: string };

export const MOST_BATCH_RUNS = 20;

const BATCH_FIELDS = {
  firstRun: number({ label: "First run", help: "", default: 0, min: 0, max: MAC_FIELDS.runs.max, integer: true }),
  runs: number({ label: "Runs", help: "", default: 1, min: 1, max: MOST_BATCH_RUNS, integer: true }),
};

/** With this margin, after two more deviations of the shadowing, a link loses few packets: a steady one, and a fading one. */
const SAFE_DB = { steady: 3, fading: 20 };

function outcomeOf(simulation: Simulation, links: Links, sensor: Sensor): Outcome {
  const { counts, latencySumMs, deliveredInRun } = simulation.ledgers[sensor.number - 1];
  const routes = sensor.hops.map(({ from, to, data }) => links.route(from, to, data));
  const precarious = routes.some(
    ({ sigmaDb, drawnPaths, fades, marginDb = Infinity }) =>
      drawnPaths || (sigmaDb > 0 && marginDb - 2 * sigmaDb < SAFE_DB[fades ? "fading" : "steady"]),
  );
  const [{ distanceMm, marginDb }] = routes;
  return {
    ...simulation.stationOf(sensor).meter.finish(),
    counts,
    latencySumMs,
    deliveredInRun,
    distanceMm,
    marginDb,
    precarious,
  };
}

function remarksOn(
  { traffic, transmitter, name, number }: Sensor,
  { relay, sensors }: Members,
  { mac }: Network,
): Notes {
  const notes = new Notes(MAX_NOTES);
  if (!isOwnProtocol(transmitter)) {
    const radio = transmitter.preset === "none" ? "A transmitter with no preset" : PRESETS[transmitter.preset].label;
    notes.add(
      doubt(
        `${radio} ran over the narrowband MAC of IEEE 802.15.6 with its own air times. That is not its own protocol.`,
      ),
    );
  }
  if (!traffic) notes.add(routine(`No traffic node is for ${name}, so it sends nothing of its own.`));
  if (relay && sensors.every(({ hops }) => hops.length === 1))
    notes.add(
      doubt(
        `mac.relay was set but not used: ${mac.relayFor === "weak" ? "no sensor gains by it. Choose the sensors yourself" : "none of the chosen sensors is in the network"}.`,
      ),
    );
  else if (relay && relay.number > sensors.length && number === 1)
    notes.add(routine("The relay is no sensor, and so has no row. To see its battery, add a sensor at its site."));
  const phased = mac.wakeEvery > 1 || mac.emergencyMs > 0 || mac.randomMs !== "auto";
  if (phased && mac.beaconPeriodMs === 0)
    notes.add(doubt("The phases and wakeEvery were set but not used: they need beacons."));
  return notes;
}

function report(network: Network, firstRun: number, runs: number, wanted: () => boolean): NetworkReport {
  const members = membersOf(network);
  const { sensors, hub, relay } = members;
  const superframe = new Superframe(network.mac, members);
  const notes = sensors.map((sensor) => remarksOn(sensor, members, network));
  const links = new Links(
    network,
    (member) => notes[member - 1] ?? notes[sensors.findIndex(({ hops }) => hops.length > 1)] ?? new Notes(),
  );
  const latencies = sensors.map(() => new Distribution());
  const outcomes = sensors.map((): Outcome[] => []);
  let timelines: Timeline[] = [];
  for (let run = firstRun; run < firstRun + runs && wanted(); run++) {
    const simulation = new Simulation({ ...network, members, superframe, links }, run, latencies);
    simulation.play(wanted);
    sensors.forEach((sensor, i) => outcomes[i].push(outcomeOf(simulation, links, sensor)));
    if (run === 0) timelines = sensors.map(({ number }) => simulation.recorder.timelineOf(number));
  }
  return {
    counted: links.anyCounted,
    sensors: sensors.map(({ link, name, site, traffic, transmitter, hops }, i) => ({
      link,
      name,
      tx: site,
      rx: hub.site,
      via: hops.length > 1 ? relay?.site : undefined,
      traffic,
      txPowerDbm: hops[0].data.radio.powerDbm,
      airTimeS: hops[0].data.airUs / 1e6,
      ownProtocol: isOwnProtocol(transmitter),
      outcomes: outcomes[i],
      latencies: latencies[i].toData(),
      timeline: timelines.at(i),
      ...notes[i].toData(),
    })),
  };
}

/** Checks a batch as it would any user's input, and runs it. It ends early once `wanted` returns false. */
export function runNetworkBatch(batch: NetworkBatch, wanted: () => boolean = () => true): NetworkReport {
  const { firstRun, runs } = parseParams(BATCH_FIELDS, { ...batch });
  try {
    return report(unpack({ ...batch, experiment: attach(batch) }), firstRun, runs, wanted);
  } catch (error) {
    if (error instanceof DoesNotFit) return { doesNotFit: error.message };
    throw error;
  }
}
