export interface States {
  readonly txUs: number;
  readonly rxUs: number;
  readonly wakeups: number;
}

/** A radio is not busy in this way. */
export const OFF = -1;

/**
 * The time that one radio sends and listens. Each stretch is charged to its cause, with that cause's weight: 1 for a
 * packet that the run counts, whenever it is sent, and 0 for any other. Listening for beacons, or as a relay, has the
 * share of its cycle that lies within the run. A wake-up, or a pause too short for sleep, is charged to what follows it.
 */
export class Meter {
  private txUs = 0;
  private rxUs = 0;
  private wakeups = 0;
  /** The weights of what it is doing. */
  private sending = OFF;
  private listening = OFF;
  private idleWeight = 0;
  /** How many watches are under way. */
  private idleListeners = 0;
  private lastUs = -Infinity;
  /** When it last woke; undefined before it has. */
  private wokeUs: number | undefined;

  constructor(
    private readonly leastSleepUs: number,
    private readonly onAwake: (startUs: number, endUs: number) => void,
  ) {}

  send(nowUs: number, weight: number): void {
    this.advance(nowUs, weight);
    this.sending = weight;
  }

  /** Listens on behalf of a packet. */
  listen(nowUs: number, weight: number): void {
    if (weight === this.listening) return;
    this.advance(nowUs, weight);
    this.listening = weight;
  }

  /** Starts to listen as it would with no packet of its own. A weight of `OFF` ends one such watch. */
  listenIdle(nowUs: number, weight: number): void {
    this.advance(nowUs, weight);
    this.idleListeners += weight === OFF ? -1 : 1;
    if (weight !== OFF) this.idleWeight = weight;
  }

  finish(nowUs: number): States {
    if (this.awake) this.advance(nowUs, OFF);
    if (this.wokeUs !== undefined) this.onAwake(this.wokeUs, this.lastUs);
    const { txUs, rxUs, wakeups } = this;
    return { txUs, rxUs, wakeups };
  }

  private get awake(): boolean {
    return this.idleListeners > 0 || this.sending !== OFF || this.listening !== OFF;
  }

  private advance(nowUs: number, nextWeight: number): void {
    const passedUs = Math.max(0, nowUs - this.lastUs);
    const sending = Math.max(0, this.sending);
    if (this.awake) {
      this.txUs += sending * passedUs;
      if (this.idleListeners > 0) this.rxUs += (this.idleWeight - sending) * passedUs;
      else if (this.sending === OFF) this.rxUs += this.listening * passedUs;
    } else if (passedUs <= this.leastSleepUs) this.rxUs += nextWeight * passedUs;
    else {
      this.wakeups += nextWeight;
      if (this.wokeUs !== undefined) this.onAwake(this.wokeUs, this.lastUs);
      this.wokeUs = nowUs;
    }
    this.lastUs = Math.max(this.lastUs, nowUs);
  }
}
