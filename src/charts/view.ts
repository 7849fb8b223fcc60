import type { Gap } from "../results/gaps";
import type { Identity } from "../results/names";
import type { Chart } from "./chart";
import type { PlotInput } from "./input";
import type { PlotOptions } from "./options";

/** What one branch has sent to a plot. */
export interface Trace<State> extends Identity {
  /** The least that tells it from the other traces; empty if it is alone. */
  readonly name: string;
  readonly state: State;
}

/** A chart, and the number of rows that it accounts for, unless that is one for each trace. */
export type Drawing = Chart & { readonly rowsDrawn?: number };

/** One kind of chart. It keeps a bounded state for each branch, and draws only when asked. */
export interface View<State = unknown> {
  /** Completes "This plot expected …". */
  readonly expects: string;
  /** Whether messages that differ in this "stage.field" belong to different traces. */
  splitsBy(param: string, input: PlotInput): boolean;
  /** The trace's new state, or undefined if the input does not suit this view. It shares nothing with the input but samples. */
  collect(state: State | undefined, input: PlotInput, options: PlotOptions): State | undefined;
  /** The traces come in the order of the flow. `latest` is the state that was last added to. */
  draw(traces: readonly Trace<State>[], options: PlotOptions, latest: State, gaps: readonly Gap[]): Drawing;
}

export const never = (): boolean => false;
