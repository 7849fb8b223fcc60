const WIDTH = 24;
/** A log file gets a line of progress this often. A terminal gets a moving bar instead. */
const LOG_INTERVAL_MS = 5000;

/** Progress and messages on stderr. */
export class ProgressBar {
  private shown = false;
  private loggedAt = -Infinity;

  constructor(private readonly stream: NodeJS.WriteStream) {}

  /** Takes a node's status, such as "point 3 of 6: 40%, 2 s left". */
  update(status: string): void {
    const [, point, points, percent] = /(?:point (\d+) of (\d+): )?(\d+)%/.exec(status) ?? [];
    if (percent === undefined) return;
    const share = points ? (Number(point) - 1 + Number(percent) / 100) / Number(points) : Number(percent) / 100;
    const line = `[${"#".repeat(Math.round(share * WIDTH)).padEnd(WIDTH, "-")}] ${status}`;
    if (this.stream.isTTY) {
      this.stream.write(`\r${line.slice(0, this.stream.columns - 1)}\x1b[K`);
      this.shown = true;
    } else if (performance.now() - this.loggedAt >= LOG_INTERVAL_MS) {
      this.stream.write(`${line}\n`);
      this.loggedAt = performance.now();
    }
  }

  clear(): void {
    if (this.shown) this.stream.write("\r\x1b[K");
    this.shown = false;
  }

  print(line: string): void {
    this.clear();
    this.stream.write(`${line.replace(/\p{Cc}/gu, " ")}\n`);
  }
}
