import { writtenTable } from "../../src/charts/cells";
import type { Chart, Table } from "../../src/charts/chart";
import { chartSvg, liveOption } from "../../src/charts/draw/picture";
import type { Details } from "../../src/charts/picture";
import { chartCsv } from "../../src/charts/table";
import { FILE_SIZE, LIGHT } from "../../src/charts/theme";
import { rowsCsv } from "../../src/formats/csv";
import { liveChart, type LiveChart } from "../../src/vendor/echarts";
import { download } from "../editor/download";
import { showPage } from "../editor/page";
import { editorTheme, pictureUrl } from "../editor/pictures";
import type { Running } from "../editor/places";
import { button, element } from "../editor/red";
import { notifyFailure, read } from "../editor/requests";
import { Feed } from "./feed";
import { HoldTools } from "./held";
import { Player } from "./player";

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

const csvBlob = (text: string): Blob => new Blob(["\uFEFF", text], { type: "text/csv" });

/** Files are always on white, for papers. */
const FILES: Readonly<Record<string, (chart: Chart) => Blob | Promise<Blob | null>>> = {
  svg: (chart) => new Blob([chartSvg(chart)], { type: "image/svg+xml" }),
  png: pngOf,
  csv: (chart) => csvBlob(chartCsv(chart)),
};

function tableOf(table: Table): JQuery[] {
  const { columns, rows, reasons } = writtenTable(table);
  const line = (cell: string, cells: readonly string[], className = ""): JQuery =>
    element("tr", className).append(cells.map((text) => element(cell, "", text)));
  const lines = rows.map((row, i) =>
    reasons.has(i)
      ? line("td", row.slice(0, table.keys)).append(
          element("td", "wban-gap", reasons.get(i)).attr("colspan", columns.length),
        )
      : line("td", row, table.totals?.includes(i) ? "wban-total" : ""),
  );
  const note = table.note ? [element("div", "wban-note", table.note)] : [];
  return [...note, element("table").append(line("th", columns), lines)];
}

/** A plot opened large, with tooltips, zoom, its numbers, held runs and downloads. */
export class LargeView {
  private readonly area = element("div", "wban-large-chart");
  private readonly numbers = element("div", "wban-numbers")
    .attr({ tabindex: 0, role: "region", "aria-label": "Numbers" })
    .hide();
  private readonly hint = element("span", "wban-note");
  private readonly old = element("div", "wban-doubt");
  private readonly feed: Feed;
  private readonly held: HoldTools;
  private readonly live: LiveChart;
  private readonly rowsButton = button("Rows", () => this.downloadRows())
    .attr("title", "Every column, as CSV that the import node reads")
    .hide();
  private readonly player = new Player(() => this.draw());
  private readonly zoomButton = button("Reset zoom", () => this.draw());
  private details: Details | undefined;

  constructor(plot: Running, withNumbers = false) {
    this.feed = new Feed(plot, () => void this.refresh());
    this.held = new HoldTools(this.feed);
    const tools = element("div", "wban-large-tools").append(
      this.held.element,
      this.hint,
      button("Numbers", () => void this.numbers.toggle()),
      this.zoomButton,
      ...Object.keys(FILES).map((extension) => button(extension.toUpperCase(), () => void this.download(extension))),
      this.rowsButton,
      button("Close", () => page.close()).attr("autofocus", ""),
    );
    const observer = new ResizeObserver(() => this.draw());
    const content = [this.old.hide(), this.area, this.player.element, this.numbers.toggle(withNumbers), tools];
    const page = showPage("wban-large", "Plot", content, () => {
      observer.disconnect();
      this.player.pause();
      this.feed.close();
      this.live.dispose();
    });
    this.live = liveChart(this.area[0]);
    observer.observe(this.area[0]);
  }

  private async refresh(): Promise<void> {
    const { old } = this.feed.picture ?? {};
    this.old.text(`Old: ${old}.`).toggle(old !== undefined);
    this.held.refresh();
    this.draw();
    this.details = await read<Details>(this.feed.plot, "details").catch(() => undefined);
    const { table, moreTable, rows } = this.details ?? {};
    this.rowsButton.toggle(Boolean(rows?.length));
    this.numbers
      .empty()
      .append(
        table
          ? [table, moreTable ?? []].flat().flatMap(tableOf)
          : element("div", "wban-note", "The CSV has the points of this picture."),
      );
  }

  private get chart(): Chart | undefined {
    const chart = this.feed.picture?.chart;
    return chart && this.player.atInstant(chart);
  }

  private draw(): void {
    const { chart } = this;
    const { clientWidth: width, clientHeight: height } = this.area[0];
    const hasLanes = chart?.kind === "xy" && chart.y.categories;
    const zooms = chart?.kind === "xy" || chart?.kind === "heat";
    this.hint.text(zooms ? `${hasLanes ? "" : "Point at a value to read it. "}Scroll to zoom, and drag to move.` : "");
    this.zoomButton.toggle(zooms);
    if (chart && width && height) this.live.show(liveOption(chart, editorTheme(), { width, height }), width, height);
  }

  private async download(extension: string): Promise<void> {
    const { chart } = this;
    const blob = chart && (await FILES[extension](chart));
    if (blob) download(blob, this.feed.name || chart.title, extension);
  }

  private downloadRows(): void {
    if (this.details?.beyond)
      notifyFailure(new Error(`This file lacks the last ${this.details.beyond} rows. An export node writes them all.`));
    download(csvBlob(rowsCsv(this.details?.rows ?? [])), `${this.feed.name} rows`.trim(), "csv");
  }
}
