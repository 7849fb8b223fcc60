import type { LinkBudget } from "../../../src/charts/budget";

/** Tells editors that the state of some tab has changed. */
export const TAB_TOPIC = "wban/tab";

/** How far a whole run has come. */
export interface RunProgress {
  readonly share: number;
  readonly secondsLeft: number;
}

/** What the sidebar and the bench show of a tab, besides its pictures and controls. */
export interface TabState {
  /** The nodes that are at work. */
  readonly busy: readonly string[];
  readonly progress?: RunProgress & { readonly text: string };
  /** The name or number that sets the tab's seed. Absent if there is none. */
  readonly student?: string;
  readonly errors: readonly string[];
  readonly doubts: readonly string[];
  /** The sidebar shows the first budget by default. */
  readonly budgets: readonly (LinkBudget & { readonly name: string })[];
}

export interface SavedReport {
  readonly html: string;
  /** The reasons why `wban check` would not pass it. */
  readonly warnings: readonly string[];
}
