import { printable } from "../../base/printable";
import { short } from "../../base/units";
import type { Option } from "../../vendor/echarts";
import type { Axis, Chart } from "../chart";
import { fontSizeFor, type Size, type Theme } from "../theme";
import { shortened } from "./shorten";
import { subtitleLines, titleWidth } from "./subtitle";

export const MOST_DECADE_TICKS = 16;
export const LONGEST_CATEGORY = 28;
const SUBTITLE_PITCH = 1.2;

export interface Box extends Size {
  readonly left: number;
  readonly top: number;
}

/** The layout and the theme that all parts of a picture share. */
export interface Frame extends Size {
  readonly theme: Theme;
  readonly font: number;
  /** The picture is interactive, so each point must be a separate shape that can have a tooltip. */
  readonly live: boolean;
  readonly subtitle: readonly string[];
  /** The height of the title and the lines of the subtitle. */
  readonly top: number;
  /** The height of the caption and the doubts, which lie below `height`. */
  readonly foot: number;
}

export function frameOf(chart: Chart, theme: Theme, size: Size, live: boolean, foot: number): Frame {
  const font = fontSizeFor(size);
  const subtitle = subtitleLines(chart.subtitle ?? "", size.width, font);
  const top = font * (subtitle.length ? 4.4 + SUBTITLE_PITCH * (subtitle.length - 1) : 3.1);
  return { ...size, height: size.height - foot, foot, theme, font, live, subtitle, top };
}

/** An estimate of a text's width, for use where no browser can measure it. */
export const widthOf = (text: string, font: number): number => 0.54 * font * text.length;

/** The smallest step that is at least `size` and is 1, 2 or 5 times a power of ten. */
export function niceStep(size: number): number {
  const decade = 10 ** Math.floor(Math.log10(size));
  return decade * ([1, 2, 5].find((factor) => factor * decade >= size * (1 - 1e-9)) ?? 10);
}

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

export const powerOfTen = (exponent: number): string =>
  `10${String(exponent)
    .replace("-", "⁻")
    .replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)])}`;

export const tickText = (value: number): string => short(value, 6).replace(/^-/, "−");

/** An axis that has a unit or reaches 10 is not an error rate, so its ticks read 0.1, 1, 10 and not powers of ten. */
export function logTickText(value: number, { label, max = 1 }: Axis): string {
  const exponent = Math.round(Math.log10(value));
  const whole = Math.abs(Math.log10(value) - exponent) < 1e-6;
  return whole && (exponent < (max >= 10 || label.endsWith(")") ? -2 : 0) || exponent > 4)
    ? powerOfTen(exponent)
    : short(value, 2);
}

export function axisOption(
  { label, log, categories, min, max }: Axis,
  { theme, font }: Frame,
  nameGap: number,
): Option {
  return {
    type: categories ? "category" : log ? "log" : "value",
    data: categories && shortened(categories, LONGEST_CATEGORY),
    min,
    max,
    scale: true,
    // From ten decades on, ECharts would mark only every tenth.
    ...(log && { interval: Math.ceil(Math.log10((max ?? 1) / (min ?? max ?? 1)) / MOST_DECADE_TICKS) || 1 }),
    name: label,
    nameLocation: "middle",
    nameGap,
    nameMoveOverlap: false,
    nameTextStyle: { color: theme.text, fontSize: font },
    axisLine: { show: true, onZero: false, lineStyle: { color: theme.faint } },
    axisTick: { show: true, alignWithLabel: true },
    axisLabel: {
      color: theme.text,
      fontSize: font,
      hideOverlap: true,
      formatter: categories ? undefined : log ? (value: number) => logTickText(value, { label, max }) : tickText,
    },
    splitLine: { show: !categories, lineStyle: { color: theme.grid } },
  };
}

export function titleOption({ kind, title, subtitle = "" }: Chart, frame: Frame): Option {
  const { theme, font, width } = frame;
  const note = kind === "note";
  const fit = { width: note ? width - 48 : titleWidth(width), overflow: note ? "break" : "truncate" };
  return {
    text: printable(title, 120),
    subtext: note ? printable(subtitle, 400) : frame.subtitle.join("\n"),
    left: "center",
    // With "middle", ECharts centres the subtitle on its own first line, and a long one covers the title.
    top: note ? "25%" : 0.3 * font,
    itemGap: (note ? 0.4 : 0.3) * font,
    textStyle: { color: theme.text, fontSize: font + 2, lineHeight: font + 2, ...fit },
    subtextStyle: { color: theme.faint, fontSize: font, lineHeight: (note ? 1.4 : SUBTITLE_PITCH) * font, ...fit },
  };
}
