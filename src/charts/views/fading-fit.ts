import { describeLaw, type FadingFit } from "../../measurement/fits";
import type { Chart, Series } from "../chart";
import type { Trace } from "../view";

/** The distribution of the readings beside the fitted distribution, on a log scale that shows the deep fades. */
export function fadingChart(traces: readonly Trace<FadingFit>[], latest: FadingFit): Chart {
  const alone = traces.length === 1;
  const series = traces.flatMap(({ name, state: { points } }, colour): Series[] => [
    {
      name: name || "Fit",
      mark: "line",
      colour,
      points: points.map(([levelDb, , law]) => [levelDb, Math.max(law, points[0][1] / 10)]),
    },
    {
      name: name || "Measured",
      mark: "dots",
      colour: alone ? 1 : colour,
      points: points.map(([levelDb, share]) => [levelDb, share]),
    },
  ]);
  return {
    kind: "xy",
    title: "Fitted fading",
    subtitle: alone ? describeLaw(latest) : undefined,
    table: {
      columns: ["", "Distribution", "Score (under 2 is as good as the best)"],
      rows: traces.flatMap(({ name, state }) => state.candidates.map((law) => [name, describeLaw(law), law.score])),
    },
    x: { label: "Level against the mean (dB)" },
    y: { label: "Share below", log: true, max: 1 },
    series,
  };
}
