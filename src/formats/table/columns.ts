import { tidy } from "../../params/quantity";

export type Role =
  "distance" | "delay" | "frequency" | "gain" | "loss" | "rssi" | "level" | "re" | "im" | "phase" | "txPower";

export interface Column {
  readonly index: number;
  readonly title: string;
  readonly role: Role;
  /** In lower case, as the header gives it. */
  readonly unit: string | undefined;
}

/** The first pattern that fits a title, once its unit is taken off, gives its role. */
const ROLES: readonly (readonly [Role, RegExp])[] = [
  ["txPower", /^(tx|transmit(ted|ter)?) ?(power|pwr)|^p ?tx$/],
  ["re", /\b(re|real)\b/],
  ["im", /\b(im|imag|imaginary)\b/],
  ["phase", /\b(phase|angle|ang|arg)\b/],
  ["loss", /loss|attenuation|^pl$/],
  ["rssi", /\brssi?\b|^(rx|received?) (power|pwr|signal|level)|^p ?rx$/],
  ["gain", /gain|^pg$|\bs ?\d,?\d\b/],
  ["distance", /\b(distances?|dist|separation|range)\b|^d$/],
  ["delay", /\b(delays?|tau|toa)\b|^τ$/],
  ["frequency", /\b(frequency|frequencies|freq)\b|^f$/],
  ["level", /\b(level|power|magnitude|mag|amplitude|value|signal)\b|^$/],
];

const UNIT_WORD =
  /(?:^| )(?:in )?(dbm|db|[mck]?m|in|inch|inches|ft|[pnuµμm]?s|[kmg]?hz|deg|degrees?|°|rad|radians?|(?:milli|centi)?met(?:er|re)s?)$/;

const SPELLED: Readonly<Record<string, string>> = {
  millimet: "mm",
  centimet: "cm",
  met: "m",
  degree: "deg",
  degrees: "deg",
  "°": "deg",
  radian: "rad",
  radians: "rad",
  µs: "us",
  μs: "us",
};

function unitOf(word: string): string {
  const stem = word.trim().replace(/met(er|re)s?$/, "met");
  return Object.hasOwn(SPELLED, stem) ? SPELLED[stem] : stem;
}

/** "Distance (cm)", "path_loss_dB", "gainDb" and "d / m" each give a role and a unit. */
function columnOf(title: string, index: number): Column | undefined {
  if (title.length > 80) return undefined;
  const parted = title.replace(/(?<=[a-z]{2}|\d)(?=[A-Z])/g, " ");
  const words = tidy(parted.replace(/[_/|#%]|(?<=[a-z]{2})[-.,:]/gi, " "));
  const bracket = [...words.matchAll(/[([]([^)\]]*)[)\]]/g)].map(([, inside]) => inside.trim());
  const bracketUnit = bracket.map((inside) => UNIT_WORD.exec(inside)?.[1]).find(Boolean);
  const bare = tidy(words.replace(/[()[\]]/g, " "));
  const name = bracketUnit ? tidy(words.replace(/[([][^)\]]*[)\]]/g, " ")) : bare.replace(UNIT_WORD, "");
  const unit = bracketUnit ?? UNIT_WORD.exec(bare)?.[1];
  if (name === "" && unit !== "db" && unit !== "dbm") return undefined;
  // A column of time is a delay only in units too short for a logger's clock.
  const timed = /^(time|t)$/.test(name) && /^[pn]s$/.test(unit ?? "");
  const role = timed
    ? "delay"
    : /^(deg|rad|°)/.test(unit ?? "") && /^s ?\d\d$/.test(name)
      ? "phase"
      : ROLES.find(([, pattern]) => pattern.test(name))?.[0];
  // Brackets after a known name hold its unit, even one that we do not know.
  const unknownUnit = role === "distance" || role === "delay" || role === "frequency" ? bracket[0] : undefined;
  return role && { index, title: title.trim(), role, unit: unit === undefined ? unknownUnit : unitOf(unit) };
}

/** The header's titles with the units that a row under it gives, or undefined if that row holds anything else. */
export function withUnitRow(titles: readonly Cell[], row: readonly Cell[]): Cell[] | undefined {
  const units = row.map((cell) => tidy(String(cell)).replace(/^-$|[()[\]]/g, ""));
  if (!units.every((unit) => unit === "" || UNIT_WORD.exec(unit)?.[0] === unit)) return undefined;
  return titles.map((title, i) => (units[i] ? `${title} (${units[i]})` : title));
}

export const KEY_ROLES: readonly Role[] = ["distance", "delay", "frequency"];

export type Cell = string | number;

/** The columns of a row that is a header: one with something to go along, and something measured. */
export function headerIn(cells: readonly Cell[]): Column[] | undefined {
  const columns = cells.flatMap((cell, index) => (typeof cell === "string" ? (columnOf(cell, index) ?? []) : []));
  const measured = columns.some(({ role }) => !KEY_ROLES.includes(role) && role !== "txPower");
  return measured && columns.some(({ role }) => KEY_ROLES.includes(role)) ? columns : undefined;
}
