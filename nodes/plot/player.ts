import type { Chart, Scene } from "../../src/charts/chart";
import { button, element } from "../editor/red";

/** The Play button and the slider that move the person in a large picture. They are hidden for any other chart. */
export class Player {
  private readonly toggle = button("Play", () => (this.frame === undefined ? this.play() : this.pause()));
  private readonly slider = element("input").attr({ type: "range", min: 0, "aria-label": "Time in the motion" });
  private readonly time = element("span");
  readonly element = element("div", "wban-player").append(this.toggle, this.slider, this.time).hide();
  private scene: Scene | undefined;
  /** The browser's number for the next step, while the motion plays. */
  private frame: number | undefined;

  constructor(private readonly redraw: () => void) {
    this.slider.on("input", () => {
      this.pause();
      redraw();
    });
  }

  /** The chart at the chosen instant. A new chart starts at its own instant, unless the motion is playing. */
  atInstant(chart: Chart): Chart {
    const scene = chart.kind === "body" && chart.scene && chart.scene.timesS.length > 1 ? chart.scene : undefined;
    if (scene !== this.scene) {
      this.scene = scene;
      this.element.toggle(scene !== undefined);
      this.slider.attr("max", (scene?.timesS.length ?? 1) - 1);
      if (!scene) this.pause();
      else if (this.frame === undefined) this.slider.val(scene.shown);
    }
    if (chart.kind !== "body" || !scene) return chart;
    const shown = Number(this.slider.val());
    const text = `${scene.timesS[shown].toFixed(2)} s`;
    this.time.text(text);
    this.slider.attr("aria-valuetext", text);
    return { ...chart, scene: { ...scene, shown } };
  }

  pause(): void {
    if (this.frame !== undefined) cancelAnimationFrame(this.frame);
    this.frame = undefined;
    this.toggle.text("Play");
  }

  /** Plays in real time, so a slow computer skips poses. */
  private play(): void {
    let [place, lastMs] = [Number(this.slider.val()), performance.now()];
    const step = (): void => {
      const { timesS = [0] } = this.scene ?? {};
      const [last, nowMs] = [timesS.length - 1, performance.now()];
      place = (place + (last * (nowMs - lastMs)) / 1000 / (timesS[last] - timesS[0])) % (last + 1);
      lastMs = nowMs;
      this.frame = requestAnimationFrame(step);
      if (Math.floor(place) === Number(this.slider.val())) return;
      this.slider.val(Math.floor(place));
      this.redraw();
    };
    this.toggle.text("Pause");
    step();
  }
}
