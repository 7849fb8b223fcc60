import type { Option, Zoomed } from "../../vendor/echarts";
import type { Axis } from "../chart";
import { logTickText, MOST_DECADE_TICKS, niceStep, powerOfTen, tickText } from "./frame";

// ECharts zooms linearly in the value, even on a log axis. So each log axis gets a hidden linear twin, which handles
// the wheel and the drag. When the twin shows a share of its range, the log axis shows the same share of its decades.

export type AxisName = "xAxis" | "yAxis";

/** The narrowest view of a log axis. Its ticks still differ within three digits. */
const LEAST_DECADES = 0.02;

/** With fewer decades than this in view, 2 and 5 get ticks too. The x axis is longer, so it has room for more. */
const FEW_DECADES = { xAxis: 3.001, yAxis: 1.999 };

const TWIN = { type: "value", min: 0, max: 100, show: false, axisPointer: { show: false } };

const rounded = (value: number): number => Number(value.toPrecision(12));

/** The multiples of `step` that cover a range. */
function multiples(step: number, from: number, to: number): number[] {
  const first = Math.floor(from / step);
  return Array.from({ length: Math.ceil(to / step) - first + 1 }, (_, i) => rounded((first + i) * step));
}

/** Ticks at powers of ten. A narrower range adds 2 and 5 times each power, and a very narrow range has even steps. */
function logTicks(min: number, max: number, fewDecades: number): number[] {
  const [low, high] = [Math.log10(min), Math.log10(max)];
  const factors = high - low < fewDecades ? [1, 2, 5] : [1];
  const inView = (value: number): boolean => value >= min && value <= max;
  const ticks = multiples(Math.ceil((high - low) / MOST_DECADE_TICKS), low, high)
    .flatMap((exponent) => factors.map((factor) => Number(`${factor}e${exponent}`)))
    .filter(inView);
  return high - low >= 1 || ticks.length >= 3 ? ticks : multiples(niceStep((max - min) / 6), min, max).filter(inView);
}

/** A tick is written like the power of ten below it: 2×10⁻³ above 10⁻³, and 20 above 10. */
function zoomedTickText(value: number, axis: Axis): string {
  const [factor, exponent] = value.toExponential(5).split("e").map(Number);
  const power = powerOfTen(exponent);
  if (logTickText(10 ** exponent, axis) !== power) return tickText(value);
  return factor === 1 ? power : `${factor}×${power}`;
}

/** A log axis that shows its decades from `start` to `end` percent. */
function logView(name: AxisName, axis: Option, start: number, end: number): Option {
  const whole = axis as { min: number; max: number };
  const [min, max] = [start, end].map((percent) => rounded(whole.min * (whole.max / whole.min) ** (percent / 100)));
  const customValues = logTicks(min, max, FEW_DECADES[name]);
  const formatter = (value: number): string => zoomedTickText(value, { label: String(axis.name), max: whole.max });
  return {
    ...axis,
    min,
    max,
    axisTick: { ...(axis.axisTick as Option), customValues },
    axisLabel: { ...(axis.axisLabel as Option), customValues, formatter },
  };
}

/** Lets the mouse wheel zoom the named axes, and a drag move them. */
export function withZoom(picture: Option, names: readonly AxisName[]): Option {
  const axisOf = (name: AxisName): Option => picture[name] as Option;
  const logs = names.filter((name) => axisOf(name).type === "log");
  const dataZoom = names.map((name) => {
    const zoom = { type: "inside", id: name, filterMode: "none" };
    if (!logs.includes(name)) return { ...zoom, [`${name}Index`]: 0 };
    const decades = Math.log10(Number(axisOf(name).max) / Number(axisOf(name).min));
    return { ...zoom, [`${name}Index`]: 1, minSpan: Math.min(100, (100 * LEAST_DECADES) / decades) };
  });
  const afterZoom = (zooms: readonly Zoomed[]): Option =>
    Object.fromEntries(
      zooms.flatMap(({ dataZoomId, start, end }) =>
        logs
          .filter((name) => name === dataZoomId)
          .map((name) => [name, [logView(name, axisOf(name), start, end), TWIN]]),
      ),
    );
  const unzoomed = afterZoom(logs.map((dataZoomId) => ({ dataZoomId, start: 0, end: 100 })));
  return { ...picture, ...unzoomed, dataZoom, afterZoom };
}
