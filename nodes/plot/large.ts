import type { Chart } from "../../src/charts/chart";
import { chartSvg, liveOption } from "../../src/charts/draw/picture";
import { chartCsv } from "../../src/charts/table";
import { FILE_SIZE, LIGHT } from "../../src/charts/theme";
import { type LiveChart, liveChart } from "../../src/vendor/echarts";
import { editorTheme, pictureUrl } from "../editor/pictures";
import { element } from "../editor/red";

/** Enough pixels for print. */
const PNG_SCALE = 3;

async function pngOf(chart: Chart): Promise<Blob | null> {
  const image = Object.assign(new Image(), { src: pictureUrl(chart, FILE_SIZE, LIGHT) });
  await image.decode();
  const canvas = Object.assign(document.createElement("canvas"), {
    width: PNG_SCALE * FILE_SIZE.width,
    height: PNG_SCALE * FILE_SIZE.height,
  });
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve) => canvas.toBlob(resolve));
}

/** Files are always on white, for papers. */
const FILES: Readonly<Record<string, (chart: Chart) => Blob | Promise<Blob | null>>> = {
  svg: (chart) => new Blob([chartSvg(chart)], { type: "image/svg+xml" }),
  png: pngOf,
  csv: (chart) => new Blob(["\uFEFF", chartCsv(chart)], { type: "text/csv" }),
};

/** A chart opened large, with tooltips, zoom and downloads. */
export class LargeView {
  private readonly dialog = element("dialog", "wban-large red-ui-editor") as JQuery<HTMLDialogElement>;
  private readonly area = element("div", "wban-large-chart");
  private readonly live: LiveChart;

  constructor(
    private chart: Chart,
    private readonly name: string,
    onClose: () => void,
  ) {
    const button = (text: string, click: () => void): JQuery =>
      element("button", "red-ui-button", text).on("click", click);
    const tools = element("div", "wban-large-tools").append(
      element("span", "wban-note", "Point at a value to read it. Scroll to zoom, and drag to move."),
      button("Reset zoom", () => this.show(this.chart)),
      ...Object.keys(FILES).map((extension) => button(extension.toUpperCase(), () => void this.download(extension))),
      button("Close", () => this.dialog[0].close()),
    );
    this.dialog.append(this.area, tools).appendTo(document.body)[0].showModal();
    this.live = liveChart(this.area[0]);
    const observer = new ResizeObserver(() => this.show(this.chart));
    observer.observe(this.area[0]);
    // Keys must not reach the canvas behind, where Delete would remove the node.
    this.dialog.on("keydown", (event) => event.stopPropagation());
    this.dialog.on("close", () => {
      observer.disconnect();
      this.live.dispose();
      this.dialog.remove();
      onClose();
    });
  }

  show(chart: Chart): void {
    this.chart = chart;
    const { clientWidth: width, clientHeight: height } = this.area[0];
    this.live.show(liveOption(chart, editorTheme(), { width, height }), width, height);
  }

  private async download(extension: string): Promise<void> {
    const blob = await FILES[extension](this.chart);
    if (!blob) return;
    const href = URL.createObjectURL(blob);
    Object.assign(document.createElement("a"), {
      href,
      download: `${this.name || this.chart.title}.${extension}`,
    }).click();
    setTimeout(() => URL.revokeObjectURL(href), 10_000);
  }
}
