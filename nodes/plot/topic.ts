/** Tells editors which plot has changed. Each editor fetches the chart when it is ready, so no queue builds up. */
export const PLOT_TOPIC = "wban/plot";
