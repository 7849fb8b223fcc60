import type { Picture } from "../../src/charts/picture";
import type { Running } from "../editor/places";
import { MOVED_EVENT, RED } from "../editor/red";
import { oneAtATime, read } from "../editor/requests";
import { PLOT_TOPIC } from "./topic";

/** After drawing, a picture pauses for this multiple of the drawing time, so that the editor stays responsive. */
const REST = 2;

const feeds = new Set<Feed>();

/** Keeps one view of a running plot up to date, until it is closed. */
export class Feed {
  picture: Picture | undefined;

  constructor(
    readonly plot: Running,
    private readonly onChange: () => void,
  ) {
    feeds.add(this);
    this.update();
  }

  readonly update = oneAtATime(async () => {
    const answer = await read<Partial<Picture>>(this.plot, "chart").catch(() => this.picture);
    const picture = answer?.chart && (answer as Picture);
    if (JSON.stringify(picture) === JSON.stringify(this.picture) || !feeds.has(this)) return;
    this.picture = picture;
    const started = performance.now();
    this.onChange();
    await new Promise((resolve) => setTimeout(resolve, REST * (performance.now() - started)));
  });

  get name(): string {
    return [this.plot.place, this.plot.saved.name].filter(Boolean).join(" ");
  }

  close(): void {
    feeds.delete(this);
  }
}

/** Call this after any event that may have made the pictures out of date. */
export const updatePictures = (): void => feeds.forEach((feed) => feed.update());

export function followPlots(): void {
  RED.comms.subscribe<{ id: string }>(PLOT_TOPIC, (_, { id }) =>
    feeds.forEach((feed) => feed.plot.id === id && feed.update()),
  );
  // Update without waiting for a notice: Node-RED queues notices for 50 ms, which a user would feel on a slider.
  for (const event of [MOVED_EVENT, "deploy"]) RED.events.on(event, updatePictures);
}
