import { quote, WbanError } from "../../src/base/errors";
import { isRecord } from "../../src/base/objects";
import { counted } from "../../src/base/units";
import type { Envelope } from "../../src/experiment/rows/messages";
import { issueTicket } from "../../src/experiment/rows/provenance";
import { isGapRow, type Row } from "../../src/experiment/rows/row";
import type { ImportedSteps } from "../../src/formats/import-steps";
import { titlesUsed } from "../../src/formats/table/roles";
import type { Gap } from "../../src/results/gaps";
import { importStage } from "../../src/link/stages/import";
import { withFit } from "../runtime/results/fitted";
import { bytesIn, envelopeOf, isReset, without, type Message } from "../runtime/messages/message";
import { runOf } from "../runtime/results/run";
import { newSequenceId, partsOf, placeIn } from "../runtime/messages/sequences";
import { StageRunner } from "../runtime/stage-runner";
import { SEE_DOUBT } from "../runtime/status";
import type { Work } from "../runtime/scheduling/work";
import { defineNode, type Host } from "../runtime/wrapper";
import { DEPLOY_LIMIT_SETTING, IMPORT_NODE_FIELDS } from "./fields";
import { addPreviewRoute, droppedFile, forgetLastRead, keepLastRead, type File } from "./last-read";

/** The file that a message brings: its payload, or the upload that an http-in node took. */
function fileIn({ payload, filename, req }: Message): File | undefined {
  const upload: unknown = isRecord(req) && Array.isArray(req.files) ? req.files[0] : undefined;
  const [content, name] = isRecord(upload)
    ? [bytesIn(upload.buffer), upload.originalname]
    : [bytesIn(payload), filename];
  return content === undefined ? undefined : { content, name: typeof name === "string" ? name : "" };
}

/** Sends rows that were read from a file, as one sequence. The file's gaps become those of this run. */
async function sendRows(host: Host, work: Work, msg: Message, lines: readonly Envelope[]): Promise<void> {
  const [id, run] = [newSequenceId(host.RED), runOf(host.RED, msg)];
  const base = without(msg, "payload", "sweep", "network");
  const count = lines.filter(({ payload }) => !isGapRow(payload as Row)).length;
  let sent = 0;
  for (const [place, { sweep: read, ...line }] of lines.entries()) {
    const sweep = read && {
      ...read,
      sizes: { ...read.sizes },
      id: `${id}:${read.id}`,
      source: `${host.node.id}:${read.source}`,
    };
    const row = line.payload as Row;
    if (isGapRow(row)) {
      const why = { title: "", stop: row.stop as Gap["stop"], reason: String(row.warning) };
      run.addGap(host.RED, { node: host.node.id, ...why, route: 0, names: line.branch?.names ?? [], sweep }, place);
      continue;
    }
    if (sent > 0) await work.pace();
    const copy: Message = { ...host.clone(base), ...line, ...(sweep && { sweep }) };
    placeIn(copy, partsOf(id, sent, count, msg.parts), ++sent === count);
    copy.rowStamp = issueTicket(row, envelopeOf(copy));
    work.send(copy);
  }
}

/** Holds one of a SigMF recording's two files until the other arrives. */
class SigmfPair {
  private meta: unknown;
  private data: Uint8Array | undefined;

  /** Returns both files once the second has arrived. */
  add(half: ImportedSteps): [meta: unknown, data: Uint8Array] | undefined {
    if (half.kind === "sigmf-meta") this.meta = half.meta;
    else if (half.kind === "sigmf-data") this.data = half.data;
    const { meta, data } = this;
    if (!meta || !data) return undefined;
    this.meta = this.data = undefined;
    return [meta, data];
  }
}

export = defineNode(
  {
    type: "wban-import",
    title: "import",
    group: "measurement",
    fields: IMPORT_NODE_FIELDS,
    editorSettings: { [DEPLOY_LIMIT_SETTING]: { from: "apiMaxLength", otherwise: "5mb" } },
  },
  (host) => {
    const runner = new StageRunner(host, importStage);
    const sigmfPair = new SigmfPair();

    return {
      async input(msg, work) {
        const { send } = work;
        if (isReset(msg)) return send(msg);
        const { file: dropped, ...params } = host.settings.paramsFor(msg);
        const brought = fileIn(msg);
        const file = (brought?.content.length ? brought : undefined) ?? droppedFile(dropped) ?? brought;
        if (!file) {
          throw new WbanError(
            `The import node needs a file's bytes or text in msg.payload, and got ${quote(msg.payload)}. Wire a "read file" node before it, or drop a file on its dialog.`,
          );
        }
        if (file.content === msg.filename) {
          throw new WbanError(
            'msg.payload holds the name of a file, not its content. Put a "read file" node between the watch node and this one.',
          );
        }
        if (file === brought) keepLastRead(host.node.id, file);
        const { reading, doubts } = await work.run("readSteps", file.content, file.name, params);
        const both = sigmfPair.add(reading);
        const content = both ? await work.run("joinRecording", ...both, params) : reading;
        for (const doubt of doubts) host.warnOnce(doubt);
        if (file === brought && file.name) msg.importedFrom = file.name;
        if (content.importedAs) msg.importedAs = content.importedAs;
        else delete msg.importedAs;
        const used = content.importedAs ? `, from ${titlesUsed(content.importedAs)}` : "";

        switch (content.kind) {
          case "steps": {
            const channel = file === brought ? runner.start(msg) : await runner.channelIn(work, msg);
            const [{ name, step }] = content.items;
            if (name === undefined) return runner.apply(work, msg, channel, step, used);
            const links = content.items.map((item, i) => ({
              linkIndex: i + 1,
              step: item.step,
              marks: { topic: item.name },
            }));
            return runner.applyToEach(work, msg, channel, links);
          }
          case "points":
            host.status.show(
              doubts.length ? "doubt" : "done",
              `${counted(content.points.length, "gain")}${used}${doubts.length ? SEE_DOUBT : ""}`,
              { doubts },
            );
            return send(Object.assign(msg, { payload: content.points, warnings: [...doubts], doubts }));
          case "channel":
            host.status.show("done", "a saved channel");
            return send(Object.assign(msg, { payload: content.channel }));
          case "fit":
            return send(withFit(msg, content.fit, host));
          case "rows": {
            const rows = content.messages.filter(({ payload }) => !isGapRow(payload as Row));
            host.status.showResult(
              counted(rows.length, "row"),
              doubts.length > 0 || rows.some((row) => row.doubts?.length),
            );
            return sendRows(host, work, msg, content.messages);
          }
          default:
            host.status.show("busy", `waiting for the .sigmf-${content.kind === "sigmf-meta" ? "data" : "meta"} file`);
        }
      },
      close(removed) {
        runner.close();
        if (removed) forgetLastRead(host.node.id);
      },
    };
  },
  addPreviewRoute,
);
