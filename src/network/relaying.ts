// Which sensors send through the relay.
import { WbanError } from "../base/errors";
import { keysOf } from "../base/objects";
import { eitherOf } from "../base/units";
import { SITES, type Site } from "../propagation/body/sites";
import type { MacParams } from "./mac/fields";
import { withSettings } from "./description";
import { GainReplay } from "./world/gains";
import { instantS, instantsIn } from "../propagation/motion/motion";
import type { Device, Routing, Sender } from "./world/devices";
import type { Protocol } from "./mac/protocol";

/** The instants in a stride at which a gain is taken, and the most instants in a long motion. */
const [INSTANTS, MOST_INSTANTS] = [8, 500];
const MOST_SITES_NAMED = 5;

/** The mean gain over the body's motion, without shadowing or fading. Undefined if the model has no data. */
function meanGainDb(one: Device, other: Device): number | undefined {
  try {
    const { moving, periodS } = new GainReplay(0, withSettings(one.recipe, "topology", { timeS: 0 }), one, other);
    const channelAt = moving.open(0);
    const count = Math.min(MOST_INSTANTS, instantsIn(periodS, INSTANTS));
    let sum = 0;
    for (let i = 0; i < count; i++)
      sum += channelAt({ packet: 0, elapsedS: instantS(periodS, i, count) }).pathGain?.meanDb ?? 0;
    return sum / count;
  } catch (error) {
    if (error instanceof WbanError) return undefined;
    throw error;
  }
}

const mayUse = ({ relayFor, relayed }: MacParams, { traffic, site }: Sender, relay: Device): boolean =>
  Boolean(traffic && site && site !== relay.site && (relayFor === "weak" || relayed.includes(site)));

/** Each sensor's routing. `relayAt` gives the relay at another site, so that a refusal can suggest sites. */
export function routingsOf(
  mac: MacParams,
  protocol: Protocol,
  sensors: readonly Sender[],
  hub: Device,
  relay: Device | undefined,
  relayAt: (site: Site) => Device,
): Routing[] {
  if (!relay) return sensors.map(() => "direct");
  /** A device that a relay must reach, but for which the path gain model has no data. */
  function outOfReach(from: Device): Device | undefined {
    const users = sensors.filter((sensor) => mayUse(mac, sensor, from));
    // Even a relay that no sensor uses listens for the hub in every cycle.
    if ((users.length > 0 || protocol.cycleUs > 0) && meanGainDb(from, hub) === undefined) return hub;
    return mac.relayFor === "listed" ? users.find((sensor) => meanGainDb(sensor, from) === undefined) : undefined;
  }
  const unreached = outOfReach(relay)?.site;
  if (unreached) {
    const serves = (other: Device): boolean =>
      sensors.some((sensor) => mayUse(mac, sensor, other) && meanGainDb(sensor, other) !== undefined) &&
      !outOfReach(other);
    const sites = keysOf(SITES).filter((site) => site !== hub.site && serves(relayAt(site)));
    throw new WbanError(
      `relay: the path gain model has no data between ${SITES[relay.site as Site]} and ${SITES[unreached]}. Choose ${eitherOf([...sites.slice(0, MOST_SITES_NAMED), "none"])}, or another path gain model.`,
    );
  }
  return sensors.map((sensor) => {
    if (!mayUse(mac, sensor, relay)) return "direct";
    if (mac.relayFor === "listed") return "relayed";
    const hopsDb = [meanGainDb(sensor, relay), meanGainDb(relay, hub)];
    if (hopsDb.includes(undefined)) return "unmeasured";
    return Math.min(...hopsDb.map(Number)) > Number(meanGainDb(sensor, hub)) ? "relayed" : "direct";
  });
}
