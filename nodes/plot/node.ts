import { messageOf } from "../../src/base/errors";
import { isRecord } from "../../src/base/objects";
import type { Chart } from "../../src/charts/chart";
import { figureOf } from "../../src/charts/figure";
import type { Run } from "../../src/charts/held";
import { CHART_KINDS, checkRanges, PLOT_FIELDS, type PlotOptions } from "../../src/charts/options";
import { detailsOf, pictureOf } from "../../src/charts/picture";
import { looksLikeRow } from "../../src/experiment/row";
import { looksLikePoints } from "../../src/measurement/fits";
import { parseParams } from "../../src/params/parse";
import { envelopeOf, isReset, own, without, type Message } from "../shared/message";
import { Revisions } from "../shared/runs";
import { restoreSweep } from "../shared/sequences";
import { sketchers } from "../shared/sketches";
import { IN_DOUBT } from "../shared/status";
import { Throttle } from "../shared/throttle";
import { Cancelled, type Work } from "../shared/work";
import { defineNode, type Behaviour, type Host } from "../shared/wrapper";
import { Results } from "./results";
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
  /** Those of the last message, which may have set a title of its own. */
  let latestOptions: PlotOptions | undefined;
  function options(): PlotOptions {
    try {
      return latestOptions ?? host.settings.paramsFor();
    } catch {
      // The status says what is wrong with them, and what is stored can still be shown.
      return parseParams(PLOT_FIELDS, {});
    }
  }

  async function shown<Result>(
    make: (latest: Run, held: readonly Run[], options: PlotOptions, old?: string) => Result,
  ): Promise<Result | undefined> {
    const latest = (await results.latest()) ?? results.held.at(-1);
    return latest && make(latest, results.held, options(), results.whyOld());
  }

  // Reports and `wban run --plots` ask the node itself.
  Object.assign(host.node, {
    chart(): Chart | undefined {
      const latest = results.latestNow();
      return latest && figureOf(latest, results.held, options());
    },
    figure: () =>
      shown((latest, held, chosen, old) => ({
        ...pictureOf(latest, held, chosen, old),
        ...detailsOf(latest, held, chosen),
      })),
  });

  async function add(msg: Message, work: Work): Promise<void> {
    const channel = await work.adopt(msg.payload);
    const payload = looksLikePoints(msg.payload) ? await work.run("thinnedPoints", msg.payload) : msg.payload;
    const copy = Object.assign({}, msg, { payload });
    if (channel) restoreSweep(copy, channel);
    const chosen = host.settings.paramsFor(msg);
    checkRanges(chosen);
    plotter.add(envelopeOf(copy), (latestOptions = chosen), channel);
  }

  function sketch(msg: Message): void {
    const chosen = host.settings.paramsFor(msg);
    if (!revisions.admit(msg)) return;
    plotter.add(envelopeOf(msg), chosen, undefined);
    results.changed();
    throttle.offer();
  }
  sketchers.set(host.node.id, sketch);

  /** The message as it goes on, if it does. */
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
        if (isReset(msg)) plotter.clear();
        else if (!revisions.admit(msg)) return;
        else await add(msg, work);
        results.changed();
        if (options().svg !== "off") onward = await withSvg(msg, work);
        const { kind, doubts } = plotter;
        const text = kind ? CHART_KINDS[kind].replace(/ \(.*/, "") : "empty";
        host.status.show(doubts.length ? "doubt" : kind ? "done" : "idle", text + (doubts.length ? IN_DOUBT : ""), {
          doubts,
        });
      } catch (error) {
        if (!(error instanceof Cancelled)) results.changed(messageOf(error));
        throw error;
      } finally {
        throttle.offer();
        if (onward) work.send(onward);
      }
    },
    reads: {
      chart: () => shown(pictureOf),
      details: () => shown(detailsOf),
    },
    writes: {
      hold: () => results.hold().then(notify),
      release(body) {
        results.release(isRecord(body) ? body.index : undefined);
        notify();
      },
    },
    close(removed) {
      if (sketchers.get(host.node.id) === sketch) sketchers.delete(host.node.id);
      return results.close(removed).finally(notify);
    },
  };
}

export = defineNode({ type: "wban-plot", title: "plot", group: "view", fields: PLOT_FIELDS }, start, addTabRoutes);
