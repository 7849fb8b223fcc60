import type { Gap } from "../results/gaps";
import type { Identity } from "../results/names";
import type { Chart } from "./chart";
import type { PlotInput } from "./input";
import type { PlotOptions } from "./options";

/** What one branch has sent to a plot. */
export interface Trace<State> extends Identity {
  /** The shortest name that distinguishes this trace from the others; empty if it is the only trace. */
  readonly name: string;
  readonly state: State;
}

/** A chart, with the number of rows that it shows. If `rowsDrawn` is absent, each trace counts as one row. */
export type Drawing = Chart & { readonly rowsDrawn?: number };

/** One kind of chart. A view keeps a bounded state for each branch, and draws only when asked. */
export interface View<State = unknown> {
  /** Completes "This plot expected …". */
  readonly expects: string;
  /** Whether messages that differ in this "stage.field" belong to different traces. */
  splitsBy(param: string, input: PlotInput): boolean;
  /** The trace's new state, or undefined for an unsuitable input. The state shares only samples with the input. */
  collect(state: State | undefined, input: PlotInput, options: PlotOptions): State | undefined;
  /** The traces come in the order of the flow. `latest` is the state that received the latest message. */
  draw(traces: readonly Trace<State>[], options: PlotOptions, latest: State, gaps: readonly Gap[]): Drawing;
}

export const never = (): boolean => false;
