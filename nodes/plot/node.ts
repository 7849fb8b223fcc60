import { messageOf } from "../../src/base/errors";
import { isRecord } from "../../src/base/objects";
import type { Chart } from "../../src/charts/chart";
import { figureOf, runsShown } from "../../src/charts/figure";
import { CHART_KINDS, checkRanges, PLOT_FIELDS, type PlotOptions } from "../../src/charts/options";
import { detailsOf, pictureOf } from "../../src/charts/picture";
import { looksLikeRow } from "../../src/experiment/rows/row";
import { looksLikePoints } from "../../src/measurement/fits";
import { parseParams } from "../../src/params/parse";
import type { Reporting } from "../../src/report/report";
import { envelopeOf, isReset, own, without, type Message } from "../runtime/messages/message";
import { Revisions } from "../runtime/messages/cancellation";
import { gapListeners, runOf, type Run } from "../runtime/results/run";
import { restoreSweep } from "../runtime/messages/sequences";
import { roughRowListeners } from "../runtime/results/rough-rows";
import { IN_DOUBT } from "../runtime/status";
import { Throttle } from "../runtime/throttle";
import { Cancelled, type Work } from "../runtime/scheduling/work";
import { defineNode, type Behaviour, type Host } from "../runtime/wrapper";
import { Results } from "./results";
import type { KeptRun } from "./stored";
import { addTabRoutes } from "./tab-routes";
import { PLOT_TOPIC } from "./topic";

const NOTICE_MS = 100;

/** Whether more of a sweep or a network is to come after this message. */
function moreToCome(msg: Message): boolean {
  const [sweep, network] = [own(msg, "sweep"), own(msg, "network")];
  if (network && network.index < network.count - 1) return true;
  return (
    sweep !== undefined &&
    (sweep.index < sweep.points - 1 || (!looksLikeRow(msg.payload) && sweep.repeat < sweep.trials - 1))
  );
}

function start(host: Host<typeof PLOT_FIELDS>): Behaviour {
  const results = new Results(host);
  const { plotter } = results;
  const revisions = new Revisions(() => plotter.clear());
  const notify = (): void => host.RED.comms.publish(PLOT_TOPIC, { id: host.node.id }, false);
  const throttle = new Throttle<void>(host.timers, NOTICE_MS, notify);
  /** The options of the last message, which may have set its own title. */
  let latestOptions: PlotOptions | undefined;
  function options(): PlotOptions {
    try {
      return latestOptions ?? host.settings.paramsFor();
    } catch {
      // The status already shows the error in the settings. Use the defaults, so that stored results can be shown.
      return parseParams(PLOT_FIELDS, {});
    }
  }

  async function shown<Result>(
    make: (latest: KeptRun, held: readonly KeptRun[], options: PlotOptions, old?: string) => Result,
  ): Promise<Result | undefined> {
    const latest = (await results.latest()) ?? results.held.at(-1);
    return latest && make(latest, results.held, options(), results.whyOld());
  }

  // Reports and `wban run` ask the node itself.
  const reporting: Reporting = {
    clear: () => results.clear(),
    hold: (colours) => results.hold(colours),
    chart(): Chart | undefined {
      const latest = results.latestNow();
      return latest && figureOf(latest, results.held, options());
    },
    figure: () =>
      shown((latest, held, chosen, old) => ({
        ...pictureOf(latest, held, chosen, old),
        ...detailsOf(latest, held, chosen),
        made: runsShown(latest, held).map((run: KeptRun) => (held.includes(run) ? run : results.asItStands(run))),
      })),
  };
  Object.assign(host.node, reporting);

  function onGap(run: Run): void {
    results.lacks(run);
    throttle.offer();
  }
  gapListeners.add(onGap);

  async function add(msg: Message, work: Work): Promise<void> {
    const channel = await work.adopt(msg.payload);
    const payload = looksLikePoints(msg.payload) ? await work.run("thinnedPoints", msg.payload) : msg.payload;
    const copy = Object.assign({}, msg, { payload });
    if (channel) restoreSweep(copy, channel);
    const chosen = host.settings.paramsFor(msg);
    checkRanges(chosen);
    const run = runOf(host.RED, msg);
    results.take(run, () => plotter.add(envelopeOf(copy), (latestOptions = chosen), run.number, channel));
  }

  function addRoughRow(msg: Message): void {
    const chosen = host.settings.paramsFor(msg);
    if (!revisions.admit(msg)) return;
    const run = runOf(host.RED, msg);
    results.take(run, () => plotter.add(envelopeOf(msg), chosen, run.number, undefined));
    throttle.offer();
  }
  roughRowListeners.set(host.node.id, addRoughRow);

  /** The message to pass on, with the picture if the settings ask for it. Undefined if nothing is to be sent. */
  async function withSvg(msg: Message, work: Work): Promise<Message | undefined> {
    const { svg: where } = options();
    if (where === "off" || isReset(msg)) return msg;
    const chart = moreToCome(msg) ? undefined : await shown(figureOf);
    if (!chart) return where === "property" ? msg : undefined;
    const svg = await work.run("svgOf", chart);
    return where === "property"
      ? Object.assign(msg, { svg })
      : { ...without(msg, "parts", "sweep", "network"), payload: svg };
  }

  return {
    check: () => checkRanges(host.settings.paramsFor()),
    async input(msg, work) {
      let onward: Message | undefined = msg;
      try {
        if (isReset(msg)) results.clear();
        else if (!revisions.admit(msg)) return;
        else await add(msg, work);
        if (options().svg !== "off") onward = await withSvg(msg, work);
        const { kind, doubts } = plotter;
        const text = kind ? CHART_KINDS[kind].replace(/ \(.*/, "") : "empty";
        host.status.show(doubts.length ? "doubt" : kind ? "done" : "idle", text + (doubts.length ? IN_DOUBT : ""), {
          doubts,
        });
      } catch (error) {
        if (!(error instanceof Cancelled)) results.refused(messageOf(error));
        throw error;
      } finally {
        throttle.offer();
        if (onward) work.send(onward);
      }
    },
    reads: {
      chart: () => shown((...args) => ({ ...pictureOf(...args), canRestore: results.removed !== undefined })),
      details: () => shown(detailsOf),
    },
    writes: {
      hold: () => results.hold().then(notify),
      release(body) {
        results.release(isRecord(body) ? body.index : undefined);
        notify();
      },
      restore() {
        results.restore();
        notify();
      },
    },
    close(removed) {
      if (roughRowListeners.get(host.node.id) === addRoughRow) roughRowListeners.delete(host.node.id);
      gapListeners.delete(onGap);
      return results.close(removed).finally(notify);
    },
  };
}

export = defineNode({ type: "wban-plot", title: "plot", group: "view", fields: PLOT_FIELDS }, start, addTabRoutes);
