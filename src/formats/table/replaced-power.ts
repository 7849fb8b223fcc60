import { WbanError } from "../../base/errors";
import { extent, rankedAt } from "../../base/lists";
import { tenths } from "../../base/units";
import type { Warn } from "../text";
import type { Table } from "./grid";
import { LeftOut } from "./left-out";
import { isTransmitPower } from "./levels";
import type { Meaning } from "./meaning";
import { readRows } from "./rows";
import { nameOf } from "./wording";

/** Powers that differ by less than this differ only by rounding. */
const SAME_DB = 0.05;

/** The gains do not depend on this column, so the table is not refused if the column cannot be read. */
function powersIn(table: Table, meaning: Meaning): readonly number[] {
  try {
    return readRows(table, { ...meaning, txPower: meaning.replacedPower }, new LeftOut()).txPowers;
  } catch (error) {
    if (error instanceof WbanError) return [];
    throw error;
  }
}

/** Doubts a typed power that the table's own column contradicts. A beacon's calibration value is not compared. */
export function checkTypedPower(table: Table, meaning: Meaning, typedDbm: number | "auto", warn: Warn): void {
  if (!meaning.replacedPower || typedDbm === "auto") return;
  const powers = powersIn(table, meaning);
  if (powers.length === 0 || !isTransmitPower(rankedAt(powers, 0.5))) return;
  const [least, most] = extent(powers);
  if (Math.max(most - typedDbm, typedDbm - least) < SAME_DB) return;
  const own = least === most ? tenths(least) : `${tenths(least)} to ${tenths(most)}`;
  warn(
    `${nameOf(meaning.replacedPower)} gives a transmit power of ${own} dBm, but the typed ${tenths(typedDbm)} dBm was used, and the gains differ by as much. To use the column, set “Transmit power” in the import node to auto.`,
  );
}
