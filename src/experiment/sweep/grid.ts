import { quote, WbanError } from "../../base/errors";
import { MAX_SWEEP_POINTS } from "../../base/limits";
import { isRecord } from "../../base/objects";
import { ORIGIN_FIELDS } from "../../link/channel/origin";
import { findTarget, type Catalog, type Target } from "../../params/catalog";
import { data, number, numberOrAuto } from "../../params/fields";
import { parseValues, type Value } from "../../params/values";

export const SWEEP_FIELDS = {
  axes: data({ label: "Axes", help: "The fields to sweep, each with its values.", default: [] }),
  trials: number({
    label: "Trials per point",
    help: "The number of messages sent for each point. Leave it at 1 before a Monte Carlo node, which makes its own trials.",
    default: 1,
    min: 1,
    max: 1e8,
    integer: true,
  }),
  seed: numberOrAuto({
    label: "Seed",
    help: "The seed of the random draws. Auto uses the seed of the topology node.",
    min: 0,
    max: ORIGIN_FIELDS.seed.max,
    integer: true,
  }),
};

export interface Axis extends Target {
  readonly values: readonly Value[];
}

export interface GridPoint {
  /** The value on each axis, under "stage.field". */
  readonly values: Readonly<Record<string, Value>>;
  readonly point: number;
  readonly instant: number;
}

export const TIME_PARAM = "topology.timeS";

export const pointCount = (axes: readonly Axis[]): number =>
  axes.reduce((count, { values }) => count * values.length, 1);

/** Reads a list of {param, values}. With no axes a grid has one point. */
export function parseAxes(catalog: Catalog, given: unknown): Axis[] {
  if (!Array.isArray(given) || !given.every(isRecord)) {
    throw new WbanError(
      `axes: ${quote(given)} is not a list of axes. Give [{param: "noise.levelDb", values: "0:2:10"}].`,
    );
  }
  const axes: Axis[] = [];
  for (const { param, values } of given) {
    const target = findTarget(catalog, "axes", param);
    if (axes.some((axis) => axis.param === target.param)) {
      throw new WbanError(`axes: ${target.param} is swept twice. Put all its values on one axis.`);
    }
    axes.push({ ...target, values: parseValues(target.param, target.field, values) });
    if (pointCount(axes) > MAX_SWEEP_POINTS) {
      throw new WbanError(
        `axes: the grid has ${pointCount(axes)} points or more; the limit is ${MAX_SWEEP_POINTS}. Use fewer values.`,
      );
    }
  }
  return axes;
}

/** The point at `index`. The last axis changes fastest. */
export function gridPoint(axes: readonly Axis[], index: number): GridPoint {
  const values: Record<string, Value> = {};
  let [point, instant, stride] = [0, 0, pointCount(axes)];
  for (const axis of axes) {
    stride /= axis.values.length;
    const place = Math.floor(index / stride) % axis.values.length;
    values[axis.param] = axis.values[place];
    if (axis.param === TIME_PARAM) instant = place;
    else point = point * axis.values.length + place;
  }
  return { values, point, instant };
}

/** The inverse of `gridPoint`: the index for a `point` and an `instant`. `sizes` holds the length of each axis. */
export function gridIndex(sizes: Readonly<Record<string, number>>, place: Omit<GridPoint, "values">): number {
  let [index, stride, rest] = [0, 1, place.point];
  for (const [param, size] of Object.entries(sizes).reverse()) {
    index += stride * (param === TIME_PARAM ? place.instant : rest % size);
    if (param !== TIME_PARAM) rest = Math.floor(rest / size);
    stride *= size;
  }
  return index;
}

/** The column name of a swept field: its own name, or a name like "pathGainSigmaDb" if two axes would share one. */
export function columnOf(param: string, params: readonly string[]): string {
  const [stage, name] = param.split(".");
  const clash = params.some((other) => other !== param && other.split(".")[1] === name);
  return clash ? `${stage}${name[0].toUpperCase()}${name.slice(1)}` : name;
}
