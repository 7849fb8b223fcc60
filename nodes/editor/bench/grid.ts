import { editorTheme, pictureUrl } from "../pictures";
import { onOpenTab, runningNodes, type Running } from "../places";
import { button, element } from "../red";
import { Feed } from "../../plot/feed";
import { HoldTools } from "../../plot/held";
import { LargeView } from "../../plot/large";

/** The best ratio of a picture's width to its height, and the smallest size that is still legible. */
const ASPECT = 1.4;
const LEAST = { width: 300, height: 230 };

class Tile {
  readonly element = element("figure", "wban-tile");
  readonly feed: Feed;
  private readonly area = element("button", "wban-tile-picture").attr("type", "button");
  private readonly image = element("img");
  private readonly mark = element("span", "wban-tile-mark");
  private readonly held: HoldTools;
  private readonly numbers: JQuery;

  constructor(plot: Running) {
    this.feed = new Feed(plot, () => this.draw());
    this.held = new HoldTools(this.feed);
    this.numbers = button("Numbers", () => new LargeView(plot, true));
    this.area.append(this.image, this.mark).on("click", () => void (this.feed.picture && new LargeView(plot)));
    const tools = element("figcaption").append(
      this.held.element,
      element("span", "wban-note", this.feed.name),
      this.numbers,
    );
    this.element.attr("data-plot", plot.id).append(this.area, tools);
  }

  draw(): void {
    const { chart, old } = this.feed.picture ?? {};
    this.held.refresh();
    this.numbers.prop("disabled", !chart);
    this.element.toggleClass("wban-tile-old", old !== undefined).toggleClass("wban-tile-empty", !chart);
    this.mark.text(chart ? (old ? `Old: ${old}.` : "") : "Run the flow, and the picture appears here.");
    const { clientWidth: width, clientHeight: height } = this.area[0];
    this.image.toggle(chart !== undefined);
    // On a projector the picture is drawn smaller and scaled up, so that its text grows too.
    const scale = Math.max(1, Math.min(width / 900, height / 560));
    if (chart && width && height)
      this.image.attr({
        src: pictureUrl(chart, { width: width / scale, height: height / scale }, editorTheme()),
        alt: `${chart.title}: open it large`,
      });
  }
}

/** Lays out all the pictures of the open tab, at the largest size at which they fit together. */
export class Grid {
  readonly element = element("div", "wban-grid");
  private tiles: Tile[] = [];
  private readonly observer = new ResizeObserver(() => this.fit());

  open(): void {
    this.close();
    this.tiles = runningNodes("wban-plot", onOpenTab).map((plot) => new Tile(plot));
    this.element.append(this.tiles.map((tile) => tile.element));
    if (this.tiles.length === 0)
      this.element.append(element("p", "", "This tab has no plot node. Wire one after any WBAN node."));
    this.observer.observe(this.element[0]);
  }

  close(): void {
    this.observer.disconnect();
    for (const { feed } of this.tiles.splice(0)) feed.close();
    this.element.empty();
  }

  fit(): void {
    const { tiles } = this;
    const { clientWidth: width, clientHeight: height } = this.element[0];
    const sizeWith = (columns: number): number =>
      Math.min(width / columns / ASPECT, height / Math.ceil(tiles.length / columns));
    const possible = tiles.map((_, i) => i + 1).filter((columns) => width / columns >= LEAST.width);
    const columns = possible.reduce((best, other) => (sizeWith(other) > sizeWith(best) ? other : best), 1);
    this.element.css({
      gridTemplateColumns: `repeat(${columns}, minmax(0, 1fr))`,
      gridAutoRows: `minmax(${LEAST.height}px, 1fr)`,
    });
    for (const tile of tiles) tile.draw();
  }
}
