import { extent } from "../../base/lists";
import { type PointOnLine } from "../../measurement/outliers";
const POWERS = ["dBm", "dBW", "mW", "uW", "W"] as const;

/** What a column can be, with the units in which it can stand. */
export const ROLES = {
  distance: { label: "Distance", units: ["mm", "cm", "m", "km", "in", "ft"] },
  frequency: { label: "Frequency", units: ["Hz", "kHz", "MHz", "GHz"] },
  delay: { label: "Delay", units: ["ps", "ns", "us", "ms", "s"] },
  time: { label: "Time", units: ["s", "ms", "us", "ns", "min", "h", "day"] },
  gain: { label: "Gain", units: ["dB", "linear"] },
  loss: { label: "Loss", units: ["dB"] },
  rssi: { label: "RSSI", units: POWERS },
  amplitude: { label: "Amplitude", units: [] },
  re: { label: "Real part", units: [] },
  im: { label: "Imaginary", units: [] },
  phase: { label: "Phase", units: ["deg", "rad"] },
  txPower: { label: "Tx power", units: POWERS },
  ignore: { label: "Not used", units: [] },
} as const;

export type Role = keyof typeof ROLES;
export type KeyRole = "distance" | "frequency" | "delay" | "time";

export const isKeyRole = (role: string): role is KeyRole => ["distance", "frequency", "delay", "time"].includes(role);

/** A level whose title does not say of what kind has the role `level`, until its numbers or the settings decide. */
export const isLevelRole = (role: string): boolean => ["gain", "loss", "rssi", "amplitude", "level"].includes(role);

/** A table has one column of each group, so a chosen one puts the others of its group out of use. */
export const groupOf = (role: string): string =>
  isKeyRole(role) ? "key" : isLevelRole(role) || role === "re" || role === "im" ? "level" : role;

export const unitsOf = (role: Role): readonly string[] => ROLES[role].units;

/** The pseudo-column of the rows' own numbers, from 0. */
export const ROW_NUMBER = -1;

export interface Column {
  readonly index: number;
  readonly title: string;
  readonly role: Role | "level";
  readonly unit?: string;
  /** Its numbers count steps of this many units. */
  readonly step?: number;
  /** The S parameter that it belongs to, as "S21" or "S10,1". */
  readonly parameter?: string;
  /** What it holds, if that is never the channel: "a reflection". */
  readonly foreign?: string;
  /** Of several with one role, the highest is taken. Below 0 its title says that it was not measured, or says little. */
  readonly rank: number;
  /** The user has said what it is. */
  readonly chosen?: boolean;
}

/** Those of the highest rank. */
export function bestOf(columns: readonly Column[]): Column[] {
  const [, top] = extent(columns.map(({ rank }) => rank));
  return columns.filter(({ rank }) => rank === top);
}

export const parameterName = (to: number, from: number): string =>
  to < 10 && from < 10 ? `S${to}${from}` : `S${to},${from}`;

/** A column as it was used. Its number counts from 1, and is 0 for the rows' own numbers. */
export interface UsedColumn {
  readonly number: number;
  readonly title: string;
  readonly role: Role;
  readonly unit?: string;
}

/** How a table was read. */
export interface TableReading {
  readonly layout: string;
  readonly columns: readonly UsedColumn[];
  readonly rows: number;
  readonly rowsLeftOut: number;
  /** The gains that lie furthest from their line, so that a fit can name an outlier. */
  readonly furthest?: readonly PointOnLine[];
}

/** "Freq(Hz), S21(DB)" */
export const titlesUsed = ({ columns }: TableReading): string => columns.map(({ title }) => title).join(", ");
