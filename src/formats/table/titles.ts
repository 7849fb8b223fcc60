import { tidy } from "../../params/quantity";
import { isKeyRole, isLevelRole, parameterName, unitsOf, type Column, type Role } from "./roles";
import { unitNamed } from "./units";

// Guesses a column's role and unit from its title. Other languages than English need the `columns` setting.

/** An S parameter in a lower-case title: s21, s_21, s{21}, sdd21, s(2,1) or s[10,1]. */
const PORTS = /(?<![a-z])s(?:dd)?[-_ ]?[{(]?(\d)(\d)(?!\d|, ?\d)[})]?|(?<![a-z])s ?[([]?(\d+) ?[,_] ?(\d+)[)\]]?/;
const DISTANCE = /\b(distances?|dist|separation|range)\b|^d$/;

/** The first pattern that matches a title, without its units, gives the role. So "Loss vs distance" is a loss. */
const ROLE_WORDS: readonly (readonly [Column["role"], RegExp])[] = [
  ["txPower", /^(tx|transmit(ted|ter)?) ?(power|pwr|level)|^p ?tx$/],
  ["distance", /^(?!.*\b(at|vs|per|by|over|against)\b).*\b(distances?|dist)$/],
  ["re", /^(?!.*\b(distances?|dist|time)\b).*\b(re|real)\b/],
  ["im", /\b(im|imag|imaginary)\b/],
  ["phase", /\b(phase|angle|ang|arg)\b/],
  ["loss", /loss|attenuation|^pl$/],
  ["rssi", /\brssi?\d*\b|^(rx|received?) ?(power|pwr|signal|level)|^p ?rx$|\bsignal strength\b/],
  ["gain", /gain|^pg$/],
  ["distance", DISTANCE],
  ["delay", /\b(delays?|tau|toa|time of arrival)\b|^τ$/],
  ["frequency", /\b(frequency|frequencies|freq)\b|^(f|stimulus)$/],
  ["time", /\b(time|times|timestamps?|datetime|elapsed|epoch)\b|^(t|ts)$/],
  ["amplitude", /\b(magnitude|(lin|log)?mag|amplitude|abs)\b/],
  ["level", /\b(level|power|value|signal|transmission|pdp|cir)\b/],
];

export const IN_PERCENT = "a level in percent";

/** Titles of levels that are not the channel, such as "Return loss", "Cable loss" or "Antenna gain". */
const FOREIGN_LEVELS: readonly (readonly [string, RegExp])[] = [
  ["a reflection", /\b(return ?loss|refl\w*|mismatch|gamma|rl)\b/],
  ["a standing wave ratio", /\bv?swr\b/],
  ["an impedance", /\b(impedance|admittance|resistance|reactance|ohms?|ref imp|z(in|0|ref)?|[zy] ?\d[ ,]*\d)\b|ω/],
  [
    "a loss of the equipment",
    /^(?!.*\b(path|without|corrected|minus)\b).*\b(cables?|connectors?|feed(er|line)?|adapters?|fixture|attenuator)\b/,
  ],
  [
    "a gain of the equipment",
    /\b(dbi|dbd|directivity|efficiency|axial ratio|gain (total|theta|phi)|lna|agc|amplifier|preamp|(antenna|ant|peak|reali[sz]ed|tx|rx) gain)\b/,
  ],
  [
    "a direction",
    /\b(azimuth|elevation|zenith|ao[ad]|angle of (arrival|departure)|(arrival|departure|rotation) angle)\b/,
  ],
  [
    "a count of packets",
    /\b(packets?|pkts?|frames?) ?loss|\bloss (rate|ratio|count)\b|\b(loss|lost|per|pdr|prr)\b.*\bpercent\b|\bpercent\b.*\blos[st]\b/,
  ],
  [IN_PERCENT, /^(?=.*\bpercent\b).*\b(rssi?|signal|strength|quality|level|power|gain)\b/],
  ["a percentage", /\bpercent\b/],
  ["noise", /^(?!.*\b(with|without)\b).*\b(noise|snr|sinr)\b/],
  ["a spread", /\b(std|stde?v|sd|sigma|deviation|variance|var|error|uncertainty|exponent)\b/],
];
const FOREIGN_DELAY = /\b(group|spread|rms|mean|max|maximum)\b/;

/** Words that tell a measured column ("True distance") from a computed one ("Estimated distance"). */
const TRUE = /\b(true|real|actual|measured|truth|gt|raw)\b/;
const DERIVED =
  /\b(est|estim\w+|pred|predicted|calc\w*|model\w*|theor\w+|fit|fitted|free space|filtered|smoothed|kalman|rssi dist\w*|err|error|offset|step|span|mem\w*)\b/;

const LEVEL_UNITS = ["dB", "linear", ...unitsOf("rssi")];

/** A title in lower case, with camel case split and % as a word: "pathLoss" becomes "path loss". */
function wordsOf(title: string): string {
  const parted = title.replace(/(?<=[a-z]{2}|\d|dB)(?=[A-Z])|(?<=[a-z])(?=[A-Z][a-z])(?<![kmuµμ])(?<!\bd(?=B))/g, " ");
  const plain = parted.replace(/[₀-₉]/g, (digit) => digit.normalize("NFKC"));
  return tidy(plain.replace(/^[#!%\s]+/, "").replace(/%|(?<![a-z])(pct|percentage)(?![a-z])/gi, " percent "));
}

/** Titles of other things that a logger records: a position, the weather, a counter or a state. */
const UNRELATED =
  /\b(lat|latitude|lon|lng|long|longitude|alt|altitude|gps|accuracy|heading|bearing|speed|temp\w*|humid\w*|pressure|batt?\w*|vbat\w*|volt\w*|lqi|channel|chan|ch|id|seq\w*|nr|no|num|number|index|idx|count|counter|packet|pkt|major|minor|acc\w*|gyro?\w*|a[xyz]|g[xyz]|heart|hr|bpm|age|weight|bmi|subject|node|len|length|crc)\b/;

export const isUnrelated = (title: string): boolean =>
  UNRELATED.test(wordsOf(title.slice(0, 200)).replace(/[_.-]/g, " "));

/** The units in a title, those in brackets first. "Gain at 900 MHz" and "Time of day" have none. */
function unitsIn(words: string): string[] {
  const brackets = [...words.matchAll(/[([]([^()[\]]*)[)\]]/g)].map(([, inside]) => inside);
  return [...brackets, words.replace(/[()[\]]/g, " ")].flatMap((part) => {
    const all = tidy(part).split(" ");
    const isUnit = (word: string, i: number): boolean =>
      word !== "day" &&
      !/^[\d.]+$/.test(all[i - 1] ?? "") &&
      (i === all.length - 1 || !/^(in|min|[hsmuw])$/.test(word));
    return all.flatMap((word, i) => (isUnit(word, i) ? (unitNamed(word) ?? []) : [])).reverse();
  });
}

/** The role that a unit suggests, for a title such as "GHz" that has no known word. */
function roleOfUnit(unit: string | undefined): Column["role"] | undefined {
  if (unit === undefined) return undefined;
  if (unit === "ps" || unit === "ns") return "delay";
  const roles: Role[] = ["distance", "frequency", "time", "phase"];
  return roles.find((role) => unitsOf(role).includes(unit)) ?? "level";
}

/** "Distance (cm)", "path_loss_dB", "dB(S21)" and "d / m" each give a role and a unit. */
export function guessColumn(title: string, index: number): Column {
  // A simulator may append its variables to a title, such as "gap=3mm". They are dropped.
  const said = wordsOf(title.slice(0, 200).replace(/[$\w]+ ?= ?[^\s;)]+/g, " "));
  const ports = PORTS.exec(said)?.slice(1).filter(Boolean).map(Number);
  const words = tidy(said.replace(PORTS, " ").replace(/[_/|#:;"]|(?<=[a-z]{2}| )[-.,]/g, " "));
  const flat = tidy(words.replace(/[()[\]]/g, " "));
  const units = [...unitsIn(words), ...(/\blog ?mag/.test(flat) ? ["dB"] : [])];
  const name = flat
    .split(" ")
    .filter((word) => word === "day" || !unitNamed(word))
    .join(" ");
  const parameter = ports && parameterName(ports[0], ports[1]);

  const worded = ROLE_WORDS.find(([, pattern]) => pattern.test(name))?.[0];
  const byUnit = roleOfUnit(units[0]);
  let role = worded ?? byUnit ?? (parameter ? "level" : "ignore");
  if (!worded && !parameter && /\b(lat|latitude|lon|lng|longitude|alt|altitude|accuracy)\b/.test(name)) role = "ignore";
  if (/^batt?(ery)?\b/.test(name) && !isKeyRole(role)) role = "ignore";
  if (role === "distance" && byUnit === "level") role = "level";
  if (role === "time" && byUnit === "delay" && !/stamp|epoch/.test(name)) role = "delay";
  if (parameter && role === "level") role = "gain";
  const measured = !isKeyRole(role) && role !== "txPower";
  const unit = units.find((one) => (isLevelRole(role) ? LEVEL_UNITS : unitsOf(role as Role)).includes(one));

  let foreign = measured ? FOREIGN_LEVELS.find(([, pattern]) => pattern.test(flat))?.[0] : undefined;
  if (foreign === IN_PERCENT && /^batt?(ery)?\b/.test(name)) foreign = "a percentage";
  if (ports && ports[0] === ports[1]) foreign ??= "a reflection";
  if ((role === "delay" && FOREIGN_DELAY.test(name)) || (parameter && isKeyRole(role)))
    foreign = "a group delay or a spread";
  const vague = !worded && !parameter && name !== "";
  const rank = vague ? -2 : DERIVED.test(name) ? -1 : isKeyRole(role) && TRUE.test(name) ? 1 : 0;
  return { index, title: title.trim(), role, unit, parameter, foreign, rank };
}

/** A phase or complex part that names no S parameter belongs to the one in the column before it. */
export function guessColumns(titles: readonly string[]): Column[] {
  const columns = titles.map(guessColumn);
  for (const [i, column] of columns.entries()) {
    const before = columns[i - 1] as Column | undefined;
    if (!before || column.parameter || column.foreign || !["phase", "re", "im"].includes(column.role)) continue;
    if (before.parameter || /reflection|impedance/.test(before.foreign ?? ""))
      columns[i] = { ...column, parameter: before.parameter, foreign: before.foreign };
  }
  return columns;
}

/** Whether the titles name both a key and a measured value. */
export function isHeader(titles: readonly string[]): boolean {
  const known = titles
    .map(guessColumn)
    .filter(({ role, rank }) => role !== "ignore" && role !== "txPower" && rank > -2);
  return known.some(({ role }) => isKeyRole(role)) && known.some(({ role }) => !isKeyRole(role));
}

/** Adds the S parameters of a row above the titles, such as ",S11,,S21,". Any other row changes nothing. */
export function withParameterRow(titles: readonly string[], row: readonly string[]): string[] {
  const isParameter = (cell: string): boolean => cell.length < 9 && guessColumn(cell, 0).parameter !== undefined;
  if (row[0] !== "" || !row.every((cell) => cell === "" || isParameter(cell))) return [...titles];
  let parameter = "";
  return titles.map((title, i) => `${(parameter = row[i] || parameter)} ${title}`.trim());
}

/** Adds the units of a row under the titles, such as "cm,dB". Gives undefined if that row holds anything else. */
export function withUnitRow(titles: readonly string[], row: readonly string[]): string[] | undefined {
  const units = row.map((cell) => cell.replace(/^-$|^[#!%](?=.)|[()[\]]/g, "").trim());
  if (
    !units.some(Boolean) ||
    !units.every((unit) => unit === "" || unitNamed(unit) || /^(re|im|real|imag|mag|%)$/i.test(unit))
  )
    return undefined;
  let title = "";
  // A title in merged cells is stored in the first of its columns, and applies to the others too.
  return Array.from({ length: Math.max(titles.length, units.length) }, (_, i) =>
    units[i] ? `${(title = titles[i] || title)} (${units[i]})`.trim() : (title = titles[i] ?? ""),
  );
}
