import type { ImportOptions } from "../../measurement/import-fields";
import type { Warn } from "../text";
import { type Table } from "./grid";
import { likeliestLevel, offerFor, offerForRepeats } from "./offer";
import { bestOf, isLevelRole, parameterName, type Column } from "./roles";
import { choose, joined, namesOf, refuse } from "./wording";

// Picks the measured columns of a table that hold the channel.

export const isMeasured = ({ role }: Column): boolean => isLevelRole(role) || ["re", "im", "phase"].includes(role);

const withRole = (columns: readonly Column[], ...roles: string[]): Column[] =>
  columns.filter(({ role }) => roles.includes(role));

/** The best column for `what`. A tie is refused; `offer` is the role to suggest, or makes the entry to suggest. */
export function bestOrRefuse(
  all: readonly Column[],
  what: string,
  offer: string | ((found: Column[]) => string),
): Column | undefined {
  const found = bestOf(all);
  if (found.length < 2) return found[0];
  return refuse(
    `${namesOf(found)} could each be the ${what}.`,
    choose(typeof offer === "string" ? `${found[0].index + 1}=${offer}` : offer(found)),
  );
}

/** The S parameter to read: the one asked for; else none, if a level names none; else the only transmission. */
function parameterOf(levels: readonly Column[], { toPort, fromPort }: ImportOptions, warn: Warn): string | undefined {
  const chosen = levels.find((column) => column.chosen);
  if (chosen) return chosen.parameter;
  const wanted = parameterName(toPort, fromPort);
  if (levels.some(({ parameter }) => parameter === wanted)) return wanted;
  const sound = levels.filter(({ foreign }) => !foreign);
  const named = [...new Set(sound.flatMap(({ parameter }) => parameter ?? []))];
  if (named.length === 0 || sound.some(({ parameter, rank }) => !parameter && rank >= 0)) return undefined;
  if (named.length > 1)
    refuse(
      `The file holds ${joined(named, 6)}, not the ${wanted} that toPort and fromPort ask for.`,
      "Type the ports of one of them in the import node.",
    );
  if (named[0] !== parameterName(fromPort, toPort))
    warn(`The file has no ${wanted}, so its only transmission, ${named[0]}, was read.`);
  return named[0];
}

/** The columns of one S parameter, or of none if `name` is undefined. A reflection counts only if it is named. */
const ofParameter = (columns: readonly Column[], name: string | undefined): Column[] =>
  columns.filter(
    ({ parameter, foreign, chosen }) =>
      chosen || (parameter === name && (!foreign || (name && foreign === "a reflection"))),
  );

/** The phase or the imaginary part that goes with `first`: of several, the one in the next column. */
export function partnerOf(columns: readonly Column[], first: Column, role: "phase" | "im"): Column | undefined {
  const all = withRole(columns, role);
  const own = ofParameter(all, first.parameter);
  const found = own.length ? own : ofParameter(all, undefined);
  const next = found.find(({ index }) => index === first.index + 1);
  return next ?? bestOrRefuse(found, role === "im" ? "imaginary part" : role, role);
}

/** Picks a real and an imaginary part if the table has both, and otherwise the level with the clearest title. */
export function valuesOf(
  table: Table,
  columns: readonly Column[],
  options: ImportOptions,
  warn: Warn,
): { first: Column; im?: Column; repeats?: Column[] } | undefined {
  const { quantity } = options;
  const levels = columns.filter(
    (one) => isMeasured(one) && one.role !== "phase" && (one.rank > -2 || quantity !== "auto"),
  );
  const own = ofParameter(levels, parameterOf(levels, options, warn));
  const re = withRole(levels, "im").length ? bestOrRefuse(withRole(own, "re"), "real part", "re") : undefined;
  const im = re && partnerOf(levels, re, "im");
  if (re && im) return { first: re, im };

  const vague = withRole(own, "amplitude", "level");
  const kinds = [
    withRole(own, quantity),
    withRole(own, "gain", "loss", "rssi"),
    vague.filter(({ unit }) => unit === "dB"),
    vague,
  ];
  const found = kinds.find((some) => some.some(({ rank }) => rank >= 0)) ?? kinds.find((some) => some.length);
  if (!found) return undefined;
  const [first, ...repeats] = bestOf(found);
  if (
    first.chosen &&
    repeats.every(({ role, unit }) => role === first.role && (unit === "linear") === (first.unit === "linear"))
  )
    return { first, repeats };
  const atDistance = columns.some(({ role }) => role === "distance");
  const offer = (best: Column[]): string =>
    (atDistance ? offerForRepeats(table, best) : undefined) ?? offerFor(table, likeliestLevel(table, best) ?? best[0]);
  if (first.chosen) refuseSeveral([first, ...repeats], "that differ in role or unit");
  return { first: bestOrRefuse(found, "level", offer) as Column };
}

export const refuseSeveral = (levels: readonly Column[], which: string): never =>
  refuse(
    `columns: ${namesOf(levels)} are each a level. Of levels ${which}, only one column can be read.`,
    "Delete the others from “Columns”.",
  );
