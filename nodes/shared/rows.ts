import { PACKAGE_VERSION } from "../../src/base/package";
import { short } from "../../src/base/units";
import type { Experiment } from "../../src/chain/recipe";
import { labelOf } from "../../src/experiment/branch";
import { columnOf } from "../../src/experiment/grid";
import { namesOf, sweptParams } from "../../src/experiment/messages";
import { issueTicket } from "../../src/experiment/provenance";
import { resultInDoubt, type Result, type Row } from "../../src/experiment/row";
import { passedBy, sweepDoubts } from "../../src/experiment/unused";
import { envelopeOf, type Message } from "./message";
import { asParts, partsOf } from "./sequences";
import { IN_DOUBT } from "./status";
import type { Host } from "./wrapper";

function summary(row: Row): string {
  if (typeof row.searchValue === "number" && row.found !== "turns") {
    const [value, low, high] = [row.searchValue, row.searchLow, row.searchHigh].map((end) => short(Number(end)));
    return `${row.found} ${value} (${low} to ${high})`;
  }
  if (typeof row.answer === "string") return row.answer;
  const figure = ["outage", "ber"].find((name) => name in row);
  const trials = `${row.trials} ${row.trials === 1 ? "trial" : "trials"}${["cancelled", "incomplete"].includes(String(row.stop)) ? `, ${row.stop}` : ""}`;
  if (!figure) return trials;
  const value = row[figure] === 0 ? `< ${short(Number(row[`${figure}High`]), 2)}` : short(Number(row[figure]), 2);
  return `${figure === "ber" ? "BER" : figure} ${value}, ${trials}`;
}

/**
 * Turns `msg` into the message of a result: the row with its swept values and label, and what travels beside it.
 * `logged` are the doubts that earlier nodes have logged.
 */
export function rowMessage(
  host: Pick<Host, "warnOnce"> & { status: Pick<Host["status"], "show"> },
  msg: Message,
  { recipe, point }: Experiment,
  counted: Result,
  logged: readonly string[],
): Message {
  const envelope = envelopeOf(msg);
  const { sweep, network } = envelope;
  const swept = sweptParams(envelope);
  const columns: Row = {};
  for (const [param, value] of Object.entries(sweep?.values ?? {}))
    columns[columnOf(param, swept)] = typeof value === "number" ? value : String(value);
  const unused = [...sweepDoubts(recipe, sweep?.values ?? {}), ...passedBy(recipe, msg.params)];
  const { distributions, warnings, doubts, ...result } = resultInDoubt(counted, unused);
  const searched = typeof result.row.searchParam === "string" ? [result.row.searchParam] : [];
  const row: Row = {
    ...columns,
    label: labelOf(recipe, [...swept, ...searched], namesOf(envelope)),
    ...result.row,
    point,
  };

  for (const sentence of doubts) if (!logged.includes(sentence)) host.warnOnce(sentence);
  const doubtful = doubts.length > 0 || row.stop === "cancelled" || row.stop === "incomplete";
  host.status.show(doubtful ? "doubt" : "done", unused[0] ?? summary(row) + (doubts.length ? IN_DOUBT : ""), {
    doubts,
  });
  if (sweep) {
    const { index = 0, count = 1 } = network ?? {};
    const id = `${sweep.id}:${envelope.branch?.route ?? 0}`;
    msg.parts = partsOf(id, sweep.index * count + index, sweep.points * count, asParts(msg.parts)?.parts);
  }
  Object.assign(msg, { payload: row, recipe, version: PACKAGE_VERSION, distributions, warnings, doubts });
  msg.rowStamp = issueTicket(row, envelopeOf(msg));
  return msg;
}
