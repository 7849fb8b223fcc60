import { quote, WbanError } from "../../src/base/errors";
import { MAX_NOTES } from "../../src/base/limits";
import { Notes, sentencesIn } from "../../src/base/notes";
import { isRecord } from "../../src/base/objects";
import { freshSlice, overdue } from "../../src/platform/clock";
import { requireChannel } from "../../src/link/chain/adopt";
import { settingText } from "../../src/results/fields";
import { namesOf } from "../../src/experiment/rows/messages";
import {
  checkFit,
  gainPointsIn,
  looksLikeFit,
  looksLikePoints,
  type Fit,
  type GainPoint,
} from "../../src/measurement/fits";
import { FIT_FIELDS, Fitter, type FitOptions } from "../../src/measurement/fitter";
import { withFit } from "../runtime/results/fitted";
import { Gatherer, placeOf, type Gathered } from "../runtime/messages/gatherer";
import { bytesIn, envelopeOf, isReset, own, without, type Message } from "../runtime/messages/message";
import { Revisions } from "../runtime/messages/cancellation";
import {
  asParts,
  inSweep,
  newSequenceId,
  partsOf,
  restoreSweep,
  withoutSweep,
  withParts,
} from "../runtime/messages/sequences";
import type { Work } from "../runtime/scheduling/work";
import { defineNode } from "../runtime/wrapper";

const MAX_GROUPS = 1000;

/** The channels for one fit: those of one branch, with the same value on each sweep axis outside the topology. */
interface Group {
  readonly fitter: Fitter;
  readonly first: Message;
  readonly label: string;
  readonly notes: Notes;
}

type Groups = Map<string, Group>;

const furthestIn = (importedAs: unknown): unknown[] =>
  isRecord(importedAs) && Array.isArray(importedAs.furthest) ? importedAs.furthest : [];

/** The fit of a payload that is complete in itself: a list, or a saved model. */
async function fitOfWhole(
  { payload, importedAs }: Message,
  options: FitOptions,
  work: Work,
  notes: Notes,
): Promise<Fit | undefined> {
  const file = bytesIn(payload);
  if (file !== undefined) return work.run("storedFit", file);
  if (!Array.isArray(payload)) return looksLikeFit(payload) ? checkFit(payload) : undefined;
  if (looksLikePoints(payload)) return work.run("fit", payload as GainPoint[], options, furthestIn(importedAs));
  const fitter = new Fitter(options);
  for (const item of payload) {
    const channel = requireChannel(await work.adopt(item), "fit");
    fitter.addChannel(channel);
    notes.addDoubts(channel.doubts);
    if (overdue()) await work.yieldToEventLoop();
  }
  return fitter.fit();
}

function groupFor(groups: Groups, msg: Message, options: FitOptions): Group {
  const envelope = envelopeOf(msg);
  const swept = Object.entries(envelope.sweep?.values ?? {}).filter(([param]) => !param.startsWith("topology."));
  const label = swept.map(([param, value]) => settingText(param, value)).join(", ");
  const key = JSON.stringify([label, envelope.branch?.route, envelope.sweep ? namesOf(envelope) : []]);
  if (!groups.has(key) && groups.size >= MAX_GROUPS)
    throw new WbanError(`The sweep asks for more than ${MAX_GROUPS} fits. Sweep fewer values.`);
  const group = groups.get(key) ?? {
    fitter: new Fitter(options, furthestIn(msg.importedAs)),
    first: { ...msg, payload: undefined },
    label,
    notes: new Notes(MAX_NOTES),
  };
  groups.set(key, group);
  return group;
}

/** The message for a fit. It drops the first point's distance and trial, which must not affect later nodes. */
function messageFor({ first, label }: Group): Message {
  const msg = without(first, "trial", "sweep", "network", "complete");
  if (isRecord(first.params)) msg.params = without(first.params, "topology");
  const { route = 0, names = [] } = own(first, "branch") ?? {};
  return { ...msg, branch: { route, names: label ? [...names, label] : names } };
}

export = defineNode({ type: "wban-fit", title: "fit", group: "measurement", fields: FIT_FIELDS }, (host) => {
  /** Channels from no sweep or sequence add up until a reset, since a lab may measure them one at a time. */
  const loose: Groups = new Map();

  /** The fits replace their input sequence within any outer sequence. A fit that fails does not stop the others. */
  async function sendFits({ state, first, missing }: Gathered<Groups>, work: Work): Promise<void> {
    const outer = asParts(first.parts)?.parts;
    const id = newSequenceId(host.RED);
    const failures: unknown[] = [];
    for (const [index, group] of [...state.values()].entries()) {
      if (overdue()) await freshSlice();
      const parts = outer && state.size > 1 ? partsOf(id, index, state.size, outer) : outer;
      try {
        const msg = host.clone(withParts(messageFor(group), parts));
        work.send(withFit(msg, group.fitter.fit(), host, group.notes.doubts, missing));
      } catch (error) {
        failures.push(error);
      }
    }
    if (failures.length) throw failures[0];
  }

  const gatherer = new Gatherer(host, sendFits);
  const forget = (): void => {
    gatherer.clear();
    loose.clear();
  };
  const revisions = new Revisions(forget);

  return {
    async input(msg, work) {
      if (isReset(msg)) {
        forget();
        return host.status.show("idle", "empty");
      }
      if (!revisions.admit(msg)) return;
      const options = host.settings.paramsFor(msg);
      const { payload } = msg;
      const brought = new Notes(MAX_NOTES).addDoubts(looksLikePoints(payload) ? sentencesIn(msg.doubts) : []);
      const whole = await fitOfWhole(msg, options, work, brought);
      if (whole) {
        if (bytesIn(payload) !== undefined && typeof msg.filename === "string") msg.importedFrom = msg.filename;
        return work.send(
          withFit(Array.isArray(payload) && !inSweep(msg) ? withoutSweep(msg) : msg, whole, host, brought.doubts),
        );
      }

      const [channel, points] = [await work.adopt(payload), gainPointsIn([payload])];
      if (channel ?? points) {
        if (channel) restoreSweep(msg, channel);
        const place = placeOf(msg);
        const create = (): Groups => (place.sequence === undefined ? loose : new Map<string, Group>());
        gatherer.add(msg, work, place, create, (groups) => {
          const { fitter, notes } = groupFor(groups, msg, options);
          notes.addDoubts(channel?.doubts ?? sentencesIn(msg.doubts));
          if (channel) fitter.addChannel(channel);
          for (const point of points ?? []) fitter.addPoint(point);
          host.status.show("busy", `${fitter.count} gathered`);
        });
      } else if (!("complete" in msg)) {
        throw new WbanError(
          `The fit node needs channels, a list of {distanceMm, gainDb} or a saved fit in msg.payload, and got ${quote(payload)}. Read a file with the import node first.`,
        );
      }
      gatherer.completeIf(msg);
    },
    close: () => gatherer.end(),
  };
});
