import type { ImportOptions } from "../../measurement/import-fields";
import type { Warn } from "../text";
import { withChoices } from "./chosen";
import { isComment, topOf, type Line, type Table } from "./grid";
import { keyBefore, keyOf, type Key } from "./keys";
import { NO_VALUE } from "./left-out";
import { isKeyRole, isLogKey, unitsOf, type Column, type KeyRole } from "./roles";
import { guessColumn, guessColumns } from "./titles";
import { unitNamed } from "./units";
import { refuseUnknown } from "./unknown";
import { bestOrRefuse, isMeasured, partnerOf, refuseSeveral, valuesOf } from "./values";
import { nameOf } from "./wording";

/** The columns to read from a table, as far as its titles and the settings tell. */
export interface Meaning {
  readonly key: Key;
  /** A level, or a real part. */
  readonly first: Column;
  /** More columns of the same level, which hold further readings at the same distance. */
  readonly repeats: readonly Column[];
  /** A phase, or an imaginary part. If its role is `ignore`, its numbers must tell which. */
  readonly second?: Column;
  /** The key of `second`, if that column comes from another block of the file. */
  readonly secondKey?: Key;
  readonly txPower?: Column;
  /** A column of transmit powers that a typed power replaces. */
  readonly replacedPower?: Column;
  /** A column that names the device of each row. */
  readonly device?: Column;
}

/** In a table of two or three columns with unknown titles, `unit` and `quantity` give the key and the level. */
function filledIn(columns: readonly Column[], table: Table, { unit, quantity }: ImportOptions): Column[] {
  const roles: KeyRole[] = unit === "ps" || unit === "ns" ? ["delay"] : ["distance", "frequency", "time"];
  const typed = roles.find((role) => unitsOf(role).includes(unitNamed(unit) ?? ""));
  const known = columns.find(({ role, rank }) => isKeyRole(role) && rank > -2);
  const level = columns.find((column) => isMeasured(column) && column.rank > -2);
  const key = known ?? columns.find((column) => !(level && isMeasured(column)) && (typed ?? isKeyRole(column.role)));
  const role = known?.role ?? typed ?? key?.role;
  const plain =
    level && !known
      ? columns.filter((column) => !isMeasured(column)).length === 1
      : columns.length <= (role === "distance" ? 2 : 3);
  if (!key || !plain || columns.some(({ foreign }) => foreign)) return [...columns];
  const first =
    level || (quantity === "auto" && !table.anyTrace)
      ? undefined
      : columns.find((column) => column !== key && !column.chosen);
  return columns.map((column): Column => {
    if (column === key && !known && typed) return { ...column, role: typed, rank: 0 };
    return column === first ? { ...column, role: "level", rank: 0 } : column;
  });
}

/** Doubts a trace that may not be the transmission. Some analyzers name it only above the header, or not at all. */
function doubtOnTrace({ preamble, anyTrace }: Table, first: Column, key: Key): string | undefined {
  if (first.chosen || first.parameter) return undefined;
  if (anyTrace)
    return "The file does not say what its trace is, or in which format. It was taken for the transmission.";
  // Unless the key is a frequency, "S11" above the header may as well mean subject 11.
  const telling = (line: string): boolean =>
    /^\W*(meas|param|trace|format|mode)/i.test(line) ||
    (key.role === "frequency" && guessColumn(line, 0).parameter !== undefined);
  const said = preamble.filter(telling).map(guessColumn);
  const reflection = said.find(({ foreign }) => /reflection|standing/.test(foreign ?? ""));
  return reflection && !said.some(({ parameter, foreign }) => parameter && !foreign)
    ? `The line ${nameOf(reflection)} says that this is a reflection, which is no channel.`
    : undefined;
}

/** The columns, with the roles that the titles and the settings give them. */
export const columnsIn = (table: Table, options: ImportOptions): Column[] =>
  filledIn(withChoices(guessColumns(table.titles), options.columns), table, options);

/** The third of three columns, if it and the level have unknown titles. It may be a phase or an imaginary part. */
function unnamedThird(columns: readonly Column[], first: Column): Column | undefined {
  if (columns.length !== 3 || first.chosen || guessColumn(first.title, 0).role !== "ignore") return undefined;
  return columns.find(({ role, chosen, index }) => role === "ignore" && !chosen && index > first.index);
}

/** Whether no row has a value in a column. */
function isBlank({ rows }: Table, { index, title }: Column): boolean {
  const isFilled = (line: Line): boolean =>
    !isComment(line) && !NO_VALUE.test(String(line.cells[index] ?? "")) && line.cells[index] !== title;
  let filled = topOf(rows, 20).some(isFilled);
  if (!filled) rows((line) => void (filled ||= isFilled(line)));
  return !filled;
}

const DEVICE = /\b(node|mac|addr\w*|beacon|device|sensor|link|tag|anchor|src|source|sender|b?ssid|uuid)\b|^tx( id)?$/i;

export function meaningOf(table: Table, options: ImportOptions, warn: Warn): Meaning {
  const columns = columnsIn(table, options);
  const { first, im, repeats = [] } = valuesOf(table, columns, options, warn) ?? refuseUnknown(table, columns, options);
  const complex = Boolean(im) || columns.some(({ role, foreign, rank }) => role === "phase" && !foreign && rank > -2);
  const { key, alike } =
    keyOf(table, columns, [first, complex], options, warn) ?? refuseUnknown(table, columns, options, first);
  if (repeats.length > 0 && key.role !== "distance") refuseSeveral([first, ...repeats], `against ${key.role}`);
  const partner =
    im ?? (isLogKey(key) ? undefined : (partnerOf(columns, first, "phase") ?? unnamedThird(columns, first)));
  const second = im ?? (partner && isBlank(table, partner) ? undefined : partner);
  if (!second && partner?.role === "phase") warn(`${nameOf(partner)} is empty, so the file has no phase.`);
  const secondIndex = (second && keyBefore(alike, second))?.index ?? key.index;

  const doubt = doubtOnTrace(table, first, key);
  if (doubt) warn(doubt);
  if (first.foreign)
    warn(`${nameOf(first)} was read as the channel, as the import node says, but its title names ${first.foreign}.`);
  if (first.rank === -1)
    warn(`${nameOf(first)} was read as the measurement, but its title says that it was worked out.`);

  const received = first.role === "rssi" || options.quantity === "rssi" || unitsOf("rssi").includes(first.unit ?? "");
  const powers = received ? columns.filter(({ role }) => role === "txPower") : [];
  const txPower = options.powerDbm === "auto" ? bestOrRefuse(powers, "transmit power", "txPower") : undefined;
  return {
    key,
    first,
    repeats,
    second,
    secondKey: secondIndex === key.index ? undefined : { ...key, index: secondIndex },
    ...(options.powerDbm === "auto"
      ? { txPower: txPower && !isBlank(table, txPower) ? txPower : undefined }
      : { replacedPower: powers[0] }),
    device: columns.find(
      ({ role, title }) => role === "ignore" && DEVICE.test(title.replace(/_|(?<=[a-z])(?=[A-Z])/g, " ")),
    ),
  };
}
