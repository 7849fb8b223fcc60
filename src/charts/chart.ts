import type { Build } from "../propagation/body/anatomy";
import type { Vector } from "../propagation/body/vector";
import type { Carrier } from "../propagation/models/body-waves";
import type { Site } from "../propagation/body/sites";
import type { Table } from "../results/readable";

// A chart as plain, decimated data. The runtime makes it; the editor and the command line draw it with the same code.

export interface Axis {
  readonly label: string;
  readonly log?: boolean;
  /** With categories, the values on this axis are indices into them. */
  readonly categories?: readonly string[];
  readonly min?: number;
  readonly max?: number;
  /** The ends that the user has typed, which are not rounded. */
  readonly fixed?: { readonly min?: number; readonly max?: number };
}

export type { Table };

/** x and y, then for "estimates" and "band" the low and the high end. A y of null breaks the line. */
export type Point = readonly (number | null)[];

export interface Series {
  /** Series with the same name share one entry in the legend. A series with an empty name has no entry. */
  readonly name: string;
  /** The curve that the series belongs to, if several curves have a series of this name. */
  readonly of?: string;
  readonly mark:
    "line" | "dashed" | "dotted" | "traces" | "dots" | "stems" | "bars" | "band" | "estimates" | "bounds" | "spans";
  /** Estimates of the fast method have open symbols. */
  readonly hollow?: boolean;
  /** The share of a lane's height that "spans" fill. A span runs from each even-numbered point to the next point. */
  readonly thickness?: number;
  /** An index into the palette, or none for the colour of text. */
  readonly colour?: number;
  readonly points: readonly Point[];
}

interface Titled {
  readonly title: string;
  readonly subtitle?: string;
  /** Why the numbers in the picture may mislead. */
  readonly doubts?: readonly string[];
  /** The points that have no result, and why. */
  readonly gaps?: readonly string[];
  /** The settings that matter, and the seed. The caption is drawn only where there is room. */
  readonly caption?: string;
  readonly table?: Table;
}

export interface XyChart extends Titled {
  readonly kind: "xy";
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly Series[];
  /** Whether both axes have the same scale. */
  readonly square?: boolean;
  /** The x values of the gaps. */
  readonly gapsAt?: readonly number[];
}

export interface HeatChart extends Titled {
  readonly kind: "heat";
  readonly x: Axis;
  readonly y: Axis;
  readonly value: Axis;
  /** A contour line separates the cells above this value from the other cells. */
  readonly target?: number;
  /** Column, row, value, and 1 where the value is only an upper bound. */
  readonly cells: readonly (readonly [number, number, number, number])[];
}

export interface BodyLink {
  readonly tx: Site;
  readonly rx: Site;
  /** The site of the relay that the link goes through. */
  readonly via?: Site;
  readonly distanceMm: number;
  readonly text: string;
  /** An index into the chart's grades. */
  readonly grade?: number;
}

/** A person to draw, at one instant or at many. */
export interface Scene extends Build {
  readonly timesS: readonly number[];
  /** The directions of the pose at each of those times. */
  readonly poses: readonly (readonly Vector[])[];
  /** The index of the instant that is drawn. */
  readonly shown: number;
  /** Present if the gain comes from the waves round the body. The picture then shows those waves. */
  readonly carrier?: Carrier;
}

export interface BodyChart extends Titled {
  readonly kind: "body";
  readonly links: readonly BodyLink[];
  /** The legend's texts for good, doubtful and bad links. */
  readonly grades?: readonly string[];
  /** The length of a link that has no body sites. It is drawn as a ruler at the body's scale. */
  readonly rulerMm?: number;
  /** Without a scene, the picture shows a standing person. */
  readonly scene?: Scene;
  /** The gain of the links against time, if the person moves. */
  readonly levels?: readonly Series[];
}

/** A patch of skin: the number of its part, its bounds along and round that part (see `skinAt`), and its value. */
export type Patch = readonly [part: number, fromZ: number, toZ: number, fromRad: number, toRad: number, value: number];

/** A body that is coloured by how well one site is reached from each place. */
export interface SkinChart extends Titled {
  readonly kind: "skin";
  readonly scene: Scene;
  readonly hub: Site;
  /** The ends of the colour scale are the axis's `min` and `max`. */
  readonly value: Axis & { readonly min: number; readonly max: number };
  readonly target?: number;
  readonly patches: readonly Patch[];
}

export interface NoteChart extends Titled {
  readonly kind: "note";
}

export type Chart = XyChart | HeatChart | BodyChart | SkinChart | NoteChart;
