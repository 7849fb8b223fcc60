// Text and lines that a picture places by their pixels.
import type { Option } from "../../vendor/echarts";
import { FONT } from "../theme";
import type { Frame } from "./frame";

export type Pixel = [x: number, y: number];

export const textShape = ({ font }: Frame, text: string, [x, y]: Pixel, align: string, fill: string): Option => ({
  type: "text",
  x,
  y,
  style: { text, align, verticalAlign: "middle", fill, font: `${font}px ${FONT}`, lineHeight: 1.2 * font },
});

export const lineShape = (points: readonly Pixel[], stroke: string, lineWidth: number, more: Option = {}): Option => ({
  type: "polyline",
  shape: { points },
  style: { stroke, lineWidth, fill: "none", lineJoin: "round", ...more },
});
