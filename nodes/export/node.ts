import { quote, WbanError } from "../../src/base/errors";
import { mapValues } from "../../src/base/objects";
import { overdue } from "../../src/platform/clock";
import { withPrefix } from "../../src/base/units";
import type { Channel } from "../../src/link/channel/types";
import { LOST_SETTINGS, provenanceOf } from "../../src/experiment/rows/provenance";
import { isGapRow, looksLikeRow } from "../../src/experiment/rows/row";
import { addToEnsemble, emptyEnsemble, type Ensemble } from "../../src/formats/ensemble";
import type { FileRequest } from "../../src/formats/files";
import { looksLikeFit, looksLikePoints } from "../../src/measurement/fits";
import { choice } from "../../src/params/fields";
import { fileRows, RunTable } from "../../src/results/table";
import { wiringOf } from "../runtime/deployed";
import { Gatherer, placeOf } from "../runtime/messages/gatherer";
import { envelopeOf, isReset, own, without, type Message } from "../runtime/messages/message";
import { Revisions } from "../runtime/messages/cancellation";
import { runOf } from "../runtime/results/run";
import { asParts, beyondOurs, withParts } from "../runtime/messages/sequences";
import type { Work } from "../runtime/scheduling/work";
import { defineNode } from "../runtime/wrapper";
import { FORMATS, type Format } from "./formats";
import { overwrites, whyNotWritten } from "./writer";

const fields = {
  format: choice({
    label: "Format",
    help: "The type of file to write. Auto chooses CSV for rows, MATLAB for a sweep's channels, SigMF for a signal, Touchstone for any other channel, and JSON for a fit.",
    options: { auto: "Auto", ...mapValues(FORMATS, ({ label }) => label) },
    default: "auto",
  }),
};

const MAX_ROWS = 1_000_000;

/** The contents of one file. `outer` is the user's own sequence, in which the file counts as one message. */
interface Collection {
  readonly content: RunTable | Ensemble;
  readonly outer: unknown;
  /** Whether this is the only file of its run. If a run has several, each lists only the gaps of its own sweeps. */
  readonly whole: boolean;
}

function automaticFormat(msg: Message, channel: Channel | undefined): Format {
  if (!channel) return looksLikeFit(msg.payload) ? "json" : "csv";
  if (Array.isArray(msg.payload) || own(msg, "sweep") || asParts(msg.parts)?.count !== undefined) return "mat";
  return channel.signal ? "sigmf" : (channel.pathGain ?? channel.profile) ? "touchstone" : "json";
}

/** The file to write, if this payload makes a whole file in this format without any other message. */
function orderOfWhole(format: Format, payload: unknown, channel: Channel | undefined): FileRequest | undefined {
  if (looksLikePoints(payload)) return format === "csv" || format === "json" ? { format, points: payload } : undefined;
  if (Array.isArray(payload)) return undefined;
  if (format === "json" && (channel ?? (looksLikeFit(payload) || looksLikeRow(payload))))
    return { format, value: channel ?? payload };
  return channel && (format === "touchstone" || format === "sigmf") ? { format, channel } : undefined;
}

const refusal = (format: Format, { payload }: Message, channel: Channel | undefined): WbanError =>
  new WbanError(
    `format: "${format}" takes ${FORMATS[format].takes}, and msg.payload is ${channel && !Array.isArray(payload) ? "a channel" : quote(payload)}. Choose another format, or move this node.`,
  );

export = defineNode({ type: "wban-export", title: "export", group: "measurement", fields }, (host) => {
  /** The message's file name, unless that file was read earlier in the flow: writing to it would destroy it. */
  function nameFor({ filename, importedFrom }: Message, extension: string): unknown {
    const wasRead = (name: unknown): boolean =>
      typeof name === "string" &&
      ((typeof importedFrom === "string" && host.tracker.pathOf(name) === host.tracker.pathOf(importedFrom)) ||
        host.tracker.wasRead(host.node.id, name));
    if (filename && !wasRead(filename)) return filename;
    let name = `wban.${extension}`;
    for (let copy = 2; wasRead(name); copy++) name = `wban-${copy}.${extension}`;
    return name;
  }

  async function sendFile(work: Work, msg: Message, order: FileRequest, missing = 0): Promise<void> {
    const { extension, mime } = FORMATS[order.format];
    const payload = await work.run("writeFile", order);
    const lost = "rows" in order && order.rows.some(({ warning }) => String(warning).includes(LOST_SETTINGS));
    const size = `${withPrefix(payload.length, "B", 3)} of ${extension}`;
    if (lost) host.warnOnce(LOST_SETTINGS);
    const unwritten = whyNotWritten(wiringOf(host.RED), host.node.id);
    if (unwritten) host.warnOnce(unwritten);
    if (unwritten) host.status.show("doubt", `${size}; check the "write file" node`, { doubts: [unwritten] });
    else if (lost) host.status.show("doubt", `${size}; rows without their settings`);
    else
      host.status.showResult(size, "rows" in order && order.rows.some((row) => row.warning && !isGapRow(row)), missing);
    const headers = { "content-type": mime, "content-disposition": `attachment; filename="wban.${extension}"` };
    work.send({ ...msg, payload, filename: nameFor(msg, extension), headers });
  }

  function collect({ content }: Collection, msg: Message, item: unknown, channel: Channel | undefined): void {
    if (!(content instanceof RunTable)) {
      if (!channel) throw refusal("mat", msg, channel);
      return addToEnsemble(content, channel);
    }
    if (!looksLikeRow(item)) throw refusal("csv", msg, channel);
    if (content.size >= MAX_ROWS) throw new WbanError(`One file holds up to ${MAX_ROWS} rows. Sweep fewer points.`);
    content.add(item, provenanceOf(item, envelopeOf(msg)));
  }

  async function collectEach(all: Collection, msg: Message, items: readonly unknown[], work: Work): Promise<void> {
    for (const item of items) {
      collect(all, msg, item, await work.adopt(item));
      if (overdue()) await work.yieldToEventLoop();
    }
  }

  function orderOf({ content, whole }: Collection, msg: Message): FileRequest {
    if (!(content instanceof RunTable)) return { format: "mat", ensemble: content };
    const missing = runOf(host.RED, msg).missingAt(host.node.id);
    const { sweepIds } = content;
    const gaps = missing.gaps.filter(({ sweep }) => whole || sweepIds.has(sweep?.id));
    return { format: "csv", rows: fileRows(content.lines({ ...missing, gaps })) };
  }

  const gatherer = new Gatherer<Collection>(host, ({ state, first, missing }, work) => {
    const order = orderOf(state, first);
    const explained = "rows" in order && order.rows.some(isGapRow);
    return sendFile(work, withParts(without(first, "sweep", "complete"), state.outer), order, explained ? 0 : missing);
  });
  const revisions = new Revisions(() => gatherer.clear());

  async function take(msg: Message, work: Work): Promise<void> {
    const { payload } = msg;
    const items: unknown[] = Array.isArray(payload) ? payload : [payload];
    const channel = await work.adopt(items[0]);
    const chosen = host.settings.paramsFor(msg).format;
    const format = chosen === "auto" ? automaticFormat(msg, channel) : chosen;
    const whole = orderOfWhole(format, payload, channel);
    if (whole) return sendFile(work, msg, whole);
    if (format === "csv" ? !looksLikeRow(items[0]) : format !== "mat" || !channel) {
      if ("complete" in msg) return;
      throw refusal(format, msg, channel);
    }

    const [parts, inList] = [asParts(msg.parts), Array.isArray(payload)];
    const content = (): Collection["content"] => (format === "csv" ? new RunTable({ repeats: true }) : emptyEnsemble());
    // A run's rows share one file, unless the flow names the files, joins the rows, or puts them in its own sequence.
    if (format === "csv" && (!inList || overwrites(wiringOf(host.RED), host.node.id))) {
      if (!items.every(looksLikeRow)) throw refusal(format, msg, undefined);
      const outer = beyondOurs(inList ? parts : parts?.parts);
      const place = {
        kind: JSON.stringify([msg.filename, outer?.id, outer?.index]),
        sequence: runOf(host.RED, msg).id,
        parts: parts && !inList ? parts : { id: "", index: 0, count: 1 },
      };
      const createShared = (): Collection => ({ content: content(), outer, whole: !outer });
      const all = gatherer.add(msg, work, place, createShared, () => undefined);
      host.status.show("busy", "gathering");
      return collectEach(all, msg, items, work);
    }
    const create = (): Collection => ({ content: content(), outer: parts?.parts, whole: false });
    const place = placeOf(msg, format);
    if (place.sequence !== undefined && !inList) {
      gatherer.add(msg, work, place, create, (all) => collect(all, msg, payload, channel));
      return host.status.show("busy", "gathering");
    }
    const all = create();
    await collectEach(all, msg, items, work);
    return sendFile(work, msg, orderOf(all, msg));
  }

  return {
    async input(msg, work) {
      if (isReset(msg)) return gatherer.flush("cancelled");
      if (!revisions.admit(msg)) return;
      await take(msg, work);
      gatherer.completeIf(msg);
    },
    close: () => gatherer.end(),
  };
});
