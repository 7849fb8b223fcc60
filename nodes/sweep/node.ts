import { WbanError } from "../../src/base/errors";
import { snapshot } from "../../src/base/objects";
import { counted } from "../../src/base/units";
import { experimentWithDoubts, experimentOf } from "../../src/link/chain/recipe";
import { parseOrigin } from "../../src/link/channel/origin";
import type { Channel } from "../../src/link/channel/types";
import { gridPoint, parseAxes, pointCount, SWEEP_FIELDS, type Axis } from "../../src/experiment/sweep/grid";
import type { Envelope } from "../../src/experiment/rows/messages";
import { issueTicket, provenanceOf } from "../../src/experiment/rows/provenance";
import { looksLikeRow, type Row } from "../../src/experiment/rows/row";
import { sweptTooLate } from "../../src/experiment/sweep/unused";
import { typeOfName } from "../../src/params/names";
import { sweptColumns } from "../../src/results/gaps";
import { CATALOG } from "../../src/link/registry";
import { wiringOf } from "../runtime/deployed";
import { envelopeOf, isReset, withParam, type Message } from "../runtime/messages/message";
import { Revisions, ActiveSweep, type Ending } from "../runtime/messages/cancellation";
import { runOf } from "../runtime/results/run";
import { inSweep, newSequenceId, partsOf, placeIn, withoutSweep } from "../runtime/messages/sequences";
import { Cancelled, type Work } from "../runtime/scheduling/work";
import { defineNode, type Host } from "../runtime/wrapper";

/** Sweeps are remembered after their last message, because nodes downstream may still be working on them. */
const REMEMBERED = 100;

const WHY_NOT_RUN: Readonly<Record<Ending, string>> = {
  cancelled: "The run was stopped.",
  deployed: "A deploy ended the run.",
};

interface Plan {
  readonly axes: readonly Axis[];
  readonly trials: number;
  readonly firstTrial: number;
  readonly seed: number | undefined;
  /** The channel that earlier stages made, which is drawn again for every message. */
  readonly channel: Channel | undefined;
}

async function planOf({ settings }: Host<typeof SWEEP_FIELDS>, msg: Message, work: Work): Promise<Plan> {
  if (inSweep(msg) && msg.recipe === undefined) {
    throw new WbanError("This message comes from another sweep. Put all the axes in one sweep node.");
  }
  const params = settings.paramsFor(msg);
  const seed = msg.seed ?? (params.seed === "auto" ? undefined : params.seed);
  const origin = parseOrigin({ seed, trial: msg.trial });
  const given = await work.adopt(msg.payload);
  const doubts = given ? await work.run("checkReplayable", given, "Move the sweep node before it.") : [];
  const axes = parseAxes(CATALOG, params.axes);
  const late = axes.flatMap((axis) => sweptTooLate(given?.recipe ?? [], axis));
  const channel = given && { ...given, ...experimentWithDoubts(given, [...doubts, ...late]) };
  return {
    axes,
    trials: params.trials,
    firstTrial: origin.trial,
    seed: seed === undefined ? undefined : origin.seed,
    channel,
  };
}

/** Warns of each axis whose stage does not come after the sweep. It stays silent if a wire cannot be followed. */
function reportUnreached(host: Host<typeof SWEEP_FIELDS>, axes: readonly Axis[]): boolean {
  const after = wiringOf(host.RED)
    .connected(host.node.id, "downstream")
    .map(({ saved }) => saved);
  // A "link out" node in return mode sends the message back to its caller, which may be anywhere.
  if (after.some(({ type, mode }) => type === "link out" && mode === "return")) return false;
  const unreached = axes.filter(({ stage }) => !after.some(({ type }) => type === typeOfName(stage)));
  for (const { param, stage } of unreached) {
    host.warnOnce(`The swept field ${param} is not used: no ${CATALOG[stage].title} node comes after this sweep.`);
  }
  return unreached.length > 0;
}

/** Makes a sensor's row a point of this sweep, for a later battery node. The row keeps its recipe and its identity. */
function placeSensor(msg: Message, { recipe, branch, network, activity, warnings, doubts, rowStamp }: Envelope): void {
  const row = { ...sweptColumns(msg.sweep?.values), ...(msg.payload as Row) };
  Object.assign(msg, snapshot({ recipe, branch, network, activity, warnings, doubts }), { payload: row });
  msg.rowStamp = issueTicket(row, envelopeOf(msg), rowStamp?.id);
}

async function sweep(
  host: Host<typeof SWEEP_FIELDS>,
  active: ActiveSweep,
  plan: Plan,
  input: Message,
  work: Work,
): Promise<void> {
  const { axes, trials, seed, channel } = plan;
  const points = pointCount(axes);
  const total = points * trials;
  const started = performance.now();
  const unreached = reportUnreached(host, axes);
  const base = { ...input, payload: channel ? undefined : input.payload };
  const sizes = Object.fromEntries(axes.map(({ param, values }) => [param, values.length]));

  const ofBattery = looksLikeRow(input.payload) && axes.some(({ stage }) => stage === "battery");
  const sensor = ofBattery ? provenanceOf(input.payload as Row, envelopeOf(input)) : undefined;

  async function messageAt(sent: number): Promise<Message> {
    const [index, repeat] = [Math.floor(sent / trials), sent % trials];
    const { values, point, instant } = gridPoint(axes, index);
    const trial = plan.firstTrial + repeat;
    const msg = await host.copy(base, work.signal);
    for (const { stage, name, param } of axes) msg.params = withParam(msg.params, stage, name, values[param]);
    if (seed !== undefined) msg.seed = seed;
    if (channel) {
      const experiment = { ...experimentOf(channel), seed: seed ?? channel.seed, point, instant };
      msg.payload = { ...snapshot(channel), ...(await work.run("replayChannel", experiment, trial)) };
    }
    msg.trial = trial;
    placeIn(msg, partsOf(active.id, sent, total, input.parts), sent === total - 1);
    msg.sweep = {
      id: active.id,
      source: host.node.id,
      index,
      points,
      sizes: { ...sizes },
      repeat,
      trials,
      values,
      point,
      instant,
    };
    if (sensor) placeSensor(msg, sensor);
    const progress = {
      share: sent / total,
      secondsLeft: sent && ((performance.now() - started) * (total - sent)) / sent / 1000,
    };
    host.status.show("busy", `point ${index + 1} of ${points}, ${Math.floor((100 * sent) / total)}%`, { progress });
    return msg;
  }

  let sent = 0;
  try {
    while (sent < total && !active.signal.aborted) {
      work.send(await messageAt(sent));
      sent++;
      await work.pace(active);
    }
  } catch (error) {
    if (!(error instanceof Cancelled)) throw error;
  }
  if (sent < total) host.status.show("idle", `stopped after ${sent} of ${total}`);
  else if (unreached) host.status.show("doubt", "a swept field is not used");
  else host.status.show("done", `${counted(points, "point")}${trials > 1 ? ` × ${trials} trials` : ""}`);
}

export = defineNode({ type: "wban-sweep", title: "sweep", group: "experiment", fields: SWEEP_FIELDS }, (host) => {
  let sweeps: ActiveSweep[] = [];
  const endAll = (reason: Ending): void => {
    for (const active of sweeps.splice(0)) active.end(reason);
  };
  const revisions = new Revisions(() => endAll("cancelled"));

  return {
    check: () => void parseAxes(CATALOG, host.settings.paramsFor().axes),
    async input(msg, work) {
      if (isReset(msg)) {
        endAll("cancelled");
        return work.send(msg);
      }
      if (!revisions.admit(msg) || work.signal.aborted) return;
      const input = Array.isArray(msg.payload) && !inSweep(msg) ? withoutSweep(msg) : msg;
      const plan = await planOf(host, input, work);
      const [id, run] = [newSequenceId(host.RED), runOf(host.RED, msg)];
      const active = new ActiveSweep(id, (ending) =>
        run.addStopped(host.RED, { node: host.node.id, id, axes: plan.axes, reason: WHY_NOT_RUN[ending] }),
      );
      sweeps = [...sweeps.slice(-REMEMBERED), active];
      const end = (): void => active.end(work.signal.reason as Ending);
      work.signal.addEventListener("abort", end);
      try {
        if (!work.signal.aborted) await sweep(host, active, plan, input, work);
      } finally {
        active.sending = false;
        work.signal.removeEventListener("abort", end);
      }
    },
    close: () => endAll("deployed"),
  };
});
