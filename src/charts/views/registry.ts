import type { ChartKind } from "../options";
import type { View } from "../view";
import { bodyView } from "./body";
import { dataView } from "./data";
import { cdfView, histogramView } from "./distributions";
import { fitView, residualsView } from "./fit";
import { gainView } from "./gain";
import { impulseView, profileView, responseView } from "./multipath";
import { curveView } from "./curve";
import { heatmapView } from "./heatmap";
import { constellationView, eyeView, spectrumView, waveformView } from "./signal";
import { timeView } from "./time";
import { energyView, latencyView, lossesView } from "./network";
import { timelineView } from "./timeline";
import { skinView } from "./skin";

export const VIEWS: Readonly<Record<ChartKind, View>> = {
  body: bodyView,
  skin: skinView,
  gain: gainView,
  profile: profileView,
  time: timeView,
  waveform: waveformView,
  spectrum: spectrumView,
  eye: eyeView,
  constellation: constellationView,
  data: dataView,
  histogram: histogramView,
  cdf: cdfView,
  curve: curveView,
  heatmap: heatmapView,
  response: responseView,
  impulse: impulseView,
  fit: fitView,
  residuals: residualsView,
  timeline: timelineView,
  latency: latencyView,
  losses: lossesView,
  energy: energyView,
};
