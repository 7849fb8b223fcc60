/** Tells editors the id of a plot that has changed. They fetch its chart when they can show it, so no queue builds up. */
export const PLOT_TOPIC = "wban/plot";
