import { extent } from "../../base/lists";
import { snapshot } from "../../base/objects";
import { short } from "../../base/units";
import { describeFit, GAIN_PARAMETERS, type Fit, type LineFit } from "../../measurement/fits";
import { decayLevelDb } from "../../propagation/models/paths";
import { PROFILE_PARAMETERS } from "../../propagation/models/profile-table";
import { paramLabel } from "../../results/fields";
import type { Axis, Series, Table } from "../chart";
import { fadingChart } from "./fading-fit";
import { distanceAxis, GAIN_AXIS, gainModelSeries } from "../models";
import { never, type Trace, type View } from "../view";

const common: Omit<View<Fit>, "draw"> = {
  expects: "a fitted model, from a fit node",
  splitsBy: never,
  collect: (_, { fit }) => snapshot(fit),
};

const alike = <Kind extends Fit>(traces: readonly Trace<Fit>[], latest: Kind): Trace<Kind>[] =>
  traces.filter((trace): trace is Trace<Kind> => trace.state.model === latest.model);

function xAxisOf(traces: readonly Trace<LineFit>[]): Axis & { min: number; max: number } {
  const [min, max] = extent(traces.flatMap(({ state }) => state.points.map(([x]) => x)));
  return traces[0].state.model === "path-gain" ? distanceAxis(min, max) : { label: "Delay (ns)", min: 0, max };
}

function estimatesOf(fit: LineFit): [name: string, value: number, low: number, high: number][] {
  const values = fit as unknown as Record<string, number>;
  const names = fit.model === "path-gain" ? GAIN_PARAMETERS : PROFILE_PARAMETERS;
  return names.map((name) => [name, values[name], values[`${name}Low`], values[`${name}High`]]);
}

const tableOf = (traces: readonly Trace<LineFit>[], { confidence }: LineFit): Table => ({
  columns: ["", "Parameter", "Estimate", `From (${short(100 * confidence, 4)}%)`, "To"],
  rows: traces.flatMap(({ name, state }) =>
    estimatesOf(state).map(([parameter, ...figures]) => [
      name,
      paramLabel(`${state.model === "path-gain" ? "pathGain" : "delayProfile"}.${parameter}`),
      ...figures,
    ]),
  ),
});

/** The slope is the least certain result of a measurement campaign, so its interval is given too. */
const withInterval = (fit: LineFit): string =>
  describeFit(fit).replace(
    ",",
    fit.model === "path-gain" ? ` (${short(fit.slopeDbLow)} to ${short(fit.slopeDbHigh)}),` : ",",
  );

export const fitView: View<Fit> = {
  ...common,
  draw(all, _, latest) {
    if (latest.model === "fading") return fadingChart(alike(all, latest), latest);
    const traces = alike(all, latest);
    const x = xAxisOf(traces);
    const alone = traces.length === 1;
    const series = traces.flatMap(({ name, state: fit }, colour): Series[] => {
      const dots: Series = {
        name: name || "Measured",
        mark: "dots",
        colour: alone ? 1 : colour,
        points: fit.points.map((point) => point.slice(0, 2)),
      };
      if (fit.model === "delay-profile") {
        const points = [x.min, x.max].map((delay) => [delay, decayLevelDb(fit.riceFactorDb, fit.decayNs, delay)]);
        return [{ name: name || "Fit", mark: "line", colour, points }, dots];
      }
      const model = {
        sigmaDb: alone ? fit.sigmaDb : 0,
        meanDb: (distance: number) => fit.slopeDb * Math.log10(distance) + fit.interceptDb,
      };
      return [...gainModelSeries(model, [x.min, x.max], name || "Fit", colour), dots];
    });
    const gain = latest.model === "path-gain";
    const y = gain ? GAIN_AXIS : { label: "Power against the first path (dB)" };
    return {
      kind: "xy",
      title: gain ? "Fitted path gain" : "Fitted delay profile",
      subtitle: alone ? withInterval(latest) : undefined,
      table: tableOf(traces, latest),
      x,
      y,
      series,
    };
  },
};

export const residualsView: View<Fit> = {
  ...common,
  draw(all, _, latest) {
    if (latest.model === "fading") return fadingChart(alike(all, latest), latest);
    const traces = alike(all, latest);
    const x = xAxisOf(traces);
    const alone = traces.length === 1;
    const series: Series[] = [
      ...traces.map(({ name, state }, colour): Series => ({
        name,
        mark: "dots",
        colour,
        points: state.points.map(([at, , residual]) => [at, residual]),
      })),
      {
        name: "±σ",
        mark: "band",
        points: alone ? [x.min, x.max].map((at) => [at, 0, -latest.sigmaDb, latest.sigmaDb]) : [],
      },
      { name: "", mark: "dashed", points: [x.min, x.max].map((at) => [at, 0]) },
    ];
    return {
      kind: "xy",
      title: "Residuals of the fit",
      subtitle: alone ? describeFit(latest) : undefined,
      x,
      y: { label: "Residual (dB)" },
      series,
    };
  },
};
