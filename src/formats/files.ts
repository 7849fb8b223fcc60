import type { Channel } from "../link/channel/types";
import type { Row } from "../experiment/rows/row";
import { gainPointsIn } from "../measurement/fits";
import { rowsCsv } from "./csv";
import type { Ensemble } from "./ensemble";
import { wholeJson } from "./json";
import { ensembleToMat, toSigmf, toTouchstone } from "./write";

/** The format and the content of a file to write. `points` is a table of gains that has not been checked yet. */
export type FileRequest =
  | { readonly format: "csv"; readonly rows: Row[] }
  | { readonly format: "csv" | "json"; readonly points: readonly unknown[] }
  | { readonly format: "mat"; readonly ensemble: Ensemble }
  | { readonly format: "touchstone" | "sigmf"; readonly channel: Channel }
  | { readonly format: "json"; readonly value: unknown };

export function writeFile(order: FileRequest): Buffer {
  if ("ensemble" in order) return ensembleToMat(order.ensemble);
  if ("channel" in order) return (order.format === "sigmf" ? toSigmf : toTouchstone)(order.channel);
  if ("rows" in order) return Buffer.from(rowsCsv(order.rows));
  if ("value" in order) return Buffer.from(wholeJson(order.value));
  const points = gainPointsIn(order.points) ?? [];
  if (order.format === "json") return Buffer.from(wholeJson(points));
  return Buffer.from(rowsCsv(points.map(({ distanceMm, gainDb }) => ({ distanceMm, gainDb }))));
}
