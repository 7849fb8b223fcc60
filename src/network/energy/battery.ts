import { WbanError } from "../../base/errors";
import { mapValues } from "../../base/objects";
import { roundedUp, tenths } from "../../base/units";
import type { Activity } from "../../experiment/rows/messages";
import type { Noted } from "../../base/notes";
import { resultWithDoubts, type Row } from "../../experiment/rows/row";
import { BAND_LABELS, type Band } from "../../propagation/models/bands";
import { CHIP_BAND, CHIPS, CR2032, type BatteryParams, type Chip } from "./fields";
import { halfWidthOf } from "../run/moments";

const HOURS_A_YEAR = 365.25 * 24;
const STATES = ["txShare", "rxShare", "sleepShare", "wakeupsPerS", "throughputBps"] as const;
/** A power that is this far outside a chip's table raises a doubt. */
const OUTSIDE_DB = 0.5;

/** The current is interpolated linearly in the chip's table. Outside the table, the nearest entry is used. */
function sendingMa({ txMa, label }: Chip, powerDbm: number, doubts: string[]): number {
  const [lowest, highest] = [txMa[0], txMa[txMa.length - 1]];
  if (powerDbm < lowest[0] - OUTSIDE_DB || powerDbm > highest[0] + OUTSIDE_DB) {
    doubts.push(
      `The current of the ${label} is known from ${lowest[0]} to ${highest[0]} dBm, so the nearest stands for that at ${tenths(powerDbm)} dBm. Choose another chip, or type a current.`,
    );
  }
  const above = txMa.findIndex(([dbm]) => dbm >= powerDbm);
  if (above <= 0) return (above === 0 ? lowest : highest)[1];
  const [[fromDbm, fromMa], [toDbm, toMa]] = [txMa[above - 1], txMa[above]];
  return fromMa + ((toMa - fromMa) * (powerDbm - fromDbm)) / (toDbm - fromDbm);
}

/** The doubts about a chip for a link in this band. A row from an earlier release names no band. */
function chipDoubts({ doubt }: Chip, band: unknown): string[] {
  const doubts = doubt ? [doubt] : [];
  if (typeof band === "string" && band !== CHIP_BAND && Object.hasOwn(BAND_LABELS, band))
    doubts.push(
      `The chip is a ${BAND_LABELS[CHIP_BAND]} radio, and this link's band is ${BAND_LABELS[band as Band]}. A radio for that band draws other currents. Choose Custom in the battery node, and type them.`,
    );
  return doubts;
}

/** The doubt on a load that a CR2032 cannot carry. */
function coinCellDoubts(meanMa: number, peakMa: number): string[] {
  const [mostMeanMa, mostPeakMa] = [CR2032.mostMeanMa.value, CR2032.mostPeakMa.value];
  if (meanMa <= mostMeanMa && peakMa <= mostPeakMa) return [];
  const load = peakMa > mostPeakMa ? `${mostPeakMa} mA at its peak` : `${mostMeanMa} mA on average`;
  return [
    `The sensor draws over ${load}, which is more than a CR2032 can give (assumed). The cell would fail sooner than this. Lower the current, or choose a custom cell.`,
  ];
}

function statesIn(row: Row, needsPower: boolean): number[] {
  return [...STATES, ...(needsPower ? ["txPowerDbm"] : [])].map((name) => {
    const value = row[name];
    if (typeof value === "number" && Number.isFinite(value) && (value >= 0 || name === "txPowerDbm")) return value;
    throw new WbanError(
      `The battery node needs a sensor's row, and this one has no usable ${name}. Wire it after a mac node.`,
    );
  });
}

/**
 * I = tx·I_tx + rx·I_rx + wake·I_wake + (sleep − wake)·I_sleep + I_sensor, where wake = wake-ups a second × their
 * length. The cell lasts capacity ÷ (I + its self-discharge).
 */
function batteryColumns(
  row: Row,
  params: BatteryParams,
  spread?: Activity["spread"],
): { columns: Row; doubts: string[] } {
  const chip: Chip | undefined = params.radio === "custom" ? undefined : CHIPS[params.radio];
  const [txShare, rxShare, sleepShare, wakeupsPerS, throughputBps, powerDbm] = statesIn(row, chip !== undefined);
  const doubts = chip ? chipDoubts(chip, row.linkBand) : [];
  const txMa = chip ? sendingMa(chip, powerDbm, doubts) + (chip.besideTxMa ?? 0) : params.txMa;
  const { rxMa, sleepUa, wakeMa, wakeMs } = chip ? mapValues(chip.values, ({ value }) => value) : params;
  const { capacityMah, voltage, selfDischarge } =
    params.cell === "custom" ? params : mapValues(CR2032, ({ value }) => value);

  const wakeShare = Math.min(sleepShare, (wakeupsPerS * wakeMs) / 1000);
  // A radio that always listens, as a relay may, wakes only as its run starts.
  const wakesOnce = Math.round(wakeupsPerS * Number(row.durationS)) <= 1;
  if (!wakesOnce && wakeShare < (wakeupsPerS * wakeMs) / 1000)
    doubts.push(
      `The radio's wake-ups would take longer than it sleeps, so it is taken never to sleep. Set mac.leastSleepUs to ${roundedUp(1000 * wakeMs)} µs or more.`,
    );
  const parts = {
    currentTxUa: 1000 * txMa * txShare,
    currentRxUa: 1000 * rxMa * rxShare,
    currentWakeUa: 1000 * wakeMa * wakeShare,
    currentSleepUa: sleepUa * (sleepShare - wakeShare),
    currentSensorUa: params.sensorUa,
  };
  const meanCurrentUa = Object.values(parts).reduce((sum, part) => sum + part);
  const peakMa = Math.max(txShare && txMa, rxShare && rxMa, wakeShare && wakeMa) + params.sensorUa / 1000;
  if (params.cell === "cr2032") doubts.push(...coinCellDoubts(meanCurrentUa / 1000, peakMa));
  const leakUa = (1000 * capacityMah * selfDischarge) / HOURS_A_YEAR;
  if (meanCurrentUa + leakUa === 0)
    throw new WbanError("Nothing draws any current, so the cell would last for ever. Type the radio's currents.");
  const daysAt = (currentUa: number): number => (1000 * capacityMah) / (currentUa + leakUa) / 24;
  const columns: Row = { ...parts, meanCurrentUa, lifetimeDays: daysAt(meanCurrentUa) };
  if (throughputBps > 0) columns.energyPerBitNj = (1000 * voltage * meanCurrentUa) / throughputBps;

  const reachUa =
    spread && halfWidthOf(spread, [1000 * txMa - sleepUa, 1000 * rxMa - sleepUa, wakeMs * (wakeMa - sleepUa / 1000)]);
  if (reachUa === undefined || !Number.isFinite(reachUa)) return { columns, doubts };
  // No run draws less than a radio that only sleeps.
  const sleepingUa = sleepUa + params.sensorUa || meanCurrentUa / 100;
  const [leastUa, mostUa] = [
    Math.min(meanCurrentUa, Math.max(meanCurrentUa - reachUa, sleepingUa)),
    meanCurrentUa + reachUa,
  ];
  const currents = { meanCurrentUaLow: leastUa, meanCurrentUaHigh: mostUa };
  const lifetimes = { lifetimeDaysLow: daysAt(mostUa), lifetimeDaysHigh: daysAt(leastUa) };
  return { columns: { ...columns, ...currents, ...lifetimes }, doubts };
}

/** The battery's columns that not every row gets. An earlier battery's values must not stay in them. */
const MAY_BE_STALE = /^(energyPerBitNj|(meanCurrentUa|lifetimeDays)(Low|High))$/;

/**
 * A sensor's row with this battery, in place of any earlier one. `raised` are the battery's own doubts. A row that
 * comes without its notes (`beside`) still has the text of its doubts in its column `warning`.
 */
export function withBattery(
  given: Row,
  params: BatteryParams,
  beside: (Noted & { readonly activity?: Activity }) | undefined,
  unused: readonly string[],
): Noted & { row: Row; raised: string[] } {
  const { columns, doubts: own } = batteryColumns(given, params, beside?.activity?.spread);
  const kept = Object.fromEntries(Object.entries(given).filter(([name]) => !MAY_BE_STALE.test(name)));
  const [raised, earlier] = [[...own, ...unused], given.warning ? [String(given.warning)] : []];
  const noted = beside ?? { warnings: earlier, doubts: earlier };
  const result = { ...noted, row: { ...kept, ...columns }, distributions: {} };
  const { row, warnings, doubts } = resultWithDoubts(result, raised);
  return { row, warnings, doubts, raised };
}
