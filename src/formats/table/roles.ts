import { extent } from "../../base/lists";
import { type PointOnLine } from "../../measurement/outliers";
const POWERS = ["dBm", "dBW", "mW", "uW", "W"] as const;

/** The roles that a column can have, each with its possible units. */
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

/** Whether a table with this key is a log of single readings, and not a sweep or an impulse response. */
export const isLogKey = ({ role }: Column): boolean => role === "distance" || role === "time";

/** A column has the role `level` if its title does not name the kind of level. Numbers or settings decide later. */
export const isLevelRole = (role: string): boolean => ["gain", "loss", "rssi", "amplitude", "level"].includes(role);

/** A table has one column of each group, so choosing a column makes the reader ignore the others of its group. */
export const groupOf = (role: string): string =>
  isKeyRole(role) ? "key" : isLevelRole(role) || role === "re" || role === "im" ? "level" : role;

export const unitsOf = (role: Role): readonly string[] => ROLES[role].units;

/** The index of a virtual column that holds each row's number, counted from 0. */
export const ROW_NUMBER = -1;

export interface Column {
  readonly index: number;
  readonly title: string;
  readonly role: Role | "level";
  readonly unit?: string;
  /** The column is a counter, and one count is this many units. */
  readonly step?: number;
  /** The S parameter that it belongs to, as "S21" or "S10,1". */
  readonly parameter?: string;
  /** What the column holds if that is not the channel, such as "a reflection" or "noise". */
  readonly foreign?: string;
  /** In a role, the highest wins: 2 chosen, 1 titled as measured, 0 ordinary, −1 computed, −2 a vague title. */
  readonly rank: number;
  /** The user gave its role in the `columns` setting. */
  readonly chosen?: boolean;
}

/** The columns of the highest rank. */
export function bestOf(columns: readonly Column[]): Column[] {
  const [, top] = extent(columns.map(({ rank }) => rank));
  return columns.filter(({ rank }) => rank === top);
}

export const parameterName = (to: number, from: number): string =>
  to < 10 && from < 10 ? `S${to}${from}` : `S${to},${from}`;

/** A column that was read. Its `number` counts from 1, and is 0 for the virtual column of row numbers. */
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

/** The titles of the columns that were read, such as "Freq(Hz), S21(DB)". */
export const titlesUsed = ({ columns }: TableReading): string => columns.map(({ title }) => title).join(", ");
