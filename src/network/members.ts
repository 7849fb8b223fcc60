// Who is in a network, what each sends, and to whom.
import { WbanError } from "../base/errors";
import { GAIT_CYCLE_S } from "../body/skeleton";
import type { Site } from "../body/sites";
import { replayChannel } from "../chain/recipe";
import type { Step } from "../channel/types";
import { centreHz } from "../models/bands";
import { parseParams } from "../params/parse";
import type { MacParams } from "../protocol/mac-fields";
import type { Traffic } from "../protocol/traffic";
import { MAC_VALUES } from "../protocol/values";
import { transmitterStage } from "../stages/transmitter";
import { withSettings, type Network } from "./description";
import { Formats, HEADER_OCTETS, type Carrier, type Format, type TransmitterParams } from "./formats";
import { GainReplay } from "./gains";
import { hasBody, type Place } from "./paths";

export interface Member extends Place, Carrier {
  /** Its site, and a number where a site has several. */
  readonly name: string;
  readonly transmitter: TransmitterParams;
  readonly traffic?: Traffic;
}

/** One member's way to the next: a frame, and the answer to it. */
export interface Hop {
  readonly from: Member;
  readonly to: Place;
  readonly data: Format;
  readonly ack: Format;
  /** With its acknowledgement and both spaces. */
  readonly exchangeUs: number;
}

export interface Sensor extends Member {
  /** The place of its recipe among the network's. */
  readonly link: number;
  /** One, or two through the relay. */
  readonly hops: readonly Hop[];
}

export interface Members {
  readonly hub: Place;
  readonly sensors: readonly Sensor[];
  /** One of the sensors, or a member that only relays. */
  readonly relay?: Member;
  readonly beacon: Format;
}

type Unrouted = Omit<Sensor, "hops"> & { readonly hubTransmitter: TransmitterParams };

function sensorsOf({ seed, recipes }: Network): { hubSite: Site | undefined; sensors: Unrouted[] } {
  const hubs = new Set<Site | undefined>();
  const sensors: Unrouted[] = [];
  recipes.forEach((whole, link) => {
    const channel = replayChannel({ seed, point: 0, instant: 0, linkIndex: 0, recipe: whole }, 0);
    const { traffic, pathGain, link: sites } = channel;
    const step = whole.find(({ stage }) => stage === "transmitter");
    if (!step || !channel.reception)
      throw new WbanError(
        "The mac node needs whole links. Wire a transmitter, a receiver and a traffic node before it.",
      );
    hubs.add(sites?.rx);
    const hubTransmitter = parseParams(transmitterStage.fields, {
      ...step.params,
      ...(traffic?.preset && { preset: traffic.preset }),
    });
    const transmitter = { ...hubTransmitter, powerDbm: traffic?.powerDbm ?? hubTransmitter.powerDbm };
    const recipe = whole.filter(({ stage }) => stage !== "traffic");
    const site = sites?.tx;
    for (let made = 0; made < (traffic?.copies ?? 1); made++) {
      const copy = sensors.filter((other) => other.site === site).length;
      const name = site && copy === 0 ? site : `${site ?? "sensor"} ${copy + 1}`;
      sensors.push({
        number: sensors.length + 1,
        name,
        site,
        copy,
        recipe,
        link,
        band: pathGain?.band ?? "uwb",
        frequencyHz: pathGain?.frequencyHz ?? centreHz("uwb"),
        transmitter,
        hubTransmitter,
        traffic,
      });
    }
  });
  if (hubs.size > 1)
    throw new WbanError(
      `These links end at ${[...hubs].join(" and ")}, and a network has one hub. Take them from one topology node.`,
    );
  if (!sensors.some(({ traffic }) => traffic))
    throw new WbanError(
      "No sensor has anything to send. Add a traffic node before the mac node, and tick a sensor's site in it.",
    );
  return { hubSite: [...hubs][0], sensors };
}

const GAIT_INSTANTS = 8;

/** The mean gain between two places over a walk, with no shadowing and no fading. */
function meanGainDb(recipe: readonly Step[], one: Place, other: Place): number {
  const channelAt = new GainReplay(0, withSettings(recipe, "topology", { timeS: 0 }), one, other).moving.open(0);
  let sum = 0;
  for (let i = 0; i < GAIT_INSTANTS; i++)
    sum += channelAt({ packet: 0, elapsedS: (i * GAIT_CYCLE_S) / GAIT_INSTANTS }).pathGain?.meanDb ?? 0;
  return sum / GAIT_INSTANTS;
}

function relayOf({ relay: site }: MacParams, hub: Place, sensors: readonly Unrouted[]): Unrouted | undefined {
  if (site === "none") return undefined;
  if (site === hub.site) throw new WbanError(`relay: "${site}" is the hub's own site. Choose another, or none.`);
  const [first] = sensors;
  if (!hasBody(first.recipe))
    throw new WbanError("relay: a relay needs sites on a body. Choose sensors and a hub in the topology node.");
  const alone = {
    ...first,
    number: sensors.length + 1,
    name: site,
    site,
    copy: 0,
    transmitter: first.hubTransmitter,
    traffic: undefined,
  };
  return sensors.find((sensor) => sensor.site === site) ?? alone;
}

function usesRelay(mac: MacParams, sensor: Member, relay: Member, hub: Place): boolean {
  if (!sensor.traffic || !sensor.site || sensor.site === relay.site) return false;
  if (mac.relayFor === "listed") return mac.relayed.includes(sensor.site);
  const [onwardDb, directDb] = [meanGainDb(relay.recipe, relay, hub), meanGainDb(sensor.recipe, sensor, hub)];
  try {
    return Math.min(meanGainDb(sensor.recipe, sensor, relay), onwardDb) > directDb;
  } catch (error) {
    // A model may know no way from this sensor to the relay.
    if (error instanceof WbanError) return false;
    throw error;
  }
}

export function membersOf(network: Network): Members {
  const { mac } = network;
  const { hubSite, sensors } = sensorsOf(network);
  const hub = { number: 0, site: hubSite, copy: 0, recipe: [] };
  const relay = relayOf(mac, hub, sensors);
  const count = new Set([...sensors, relay ?? sensors[0]]).size;
  if (count > MAC_VALUES.mostNodes.value)
    throw new WbanError(
      `copies: the network has ${count} nodes, and a hub serves ${MAC_VALUES.mostNodes.value}. Use fewer sensors.`,
    );

  const formats = new Formats();
  function hop(from: Unrouted, via: Member | undefined, bodyOctets: number): Hop {
    const data = formats.of(from.transmitter, from, bodyOctets);
    // An acknowledgement has the data's rate, and the power of whoever sends it.
    const ack = formats.of({ ...from.hubTransmitter, ...(via && { powerDbm: via.transmitter.powerDbm }) }, from, 0);
    const exchangeUs = data.airUs + mac.sifsUs + (mac.acknowledge ? ack.airUs + mac.sifsUs : 0);
    return { from, to: via ?? hub, data, ack, exchangeUs };
  }
  function hopsOf(sensor: Unrouted): Hop[] {
    const octets = sensor.traffic?.payloadBytes ?? 0;
    if (!relay || !usesRelay(mac, sensor, relay, hub)) return [hop(sensor, undefined, octets)];
    // The relay passes the whole frame on, inside one of its own.
    return [hop(sensor, relay, octets), hop(relay, undefined, octets + HEADER_OCTETS)];
  }
  // A beacon must reach all, so it has the slowest rate and the highest power that the hub uses.
  const beacons = sensors.map((sensor) => formats.of(sensor.hubTransmitter, sensor, mac.beaconOctets));
  const slowest = beacons.reduce((found, one) => (one.airUs > found.airUs ? one : found));
  const powerDbm = Math.max(...beacons.map(({ radio }) => radio.powerDbm));
  return {
    hub,
    sensors: sensors.map((sensor) => ({ ...sensor, hops: hopsOf(sensor) })),
    relay,
    beacon: formats.of({ ...slowest.settings, powerDbm }, sensors[0], mac.beaconOctets),
  };
}
