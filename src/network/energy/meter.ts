export interface States {
  readonly txUs: number;
  readonly rxUs: number;
  readonly wakeups: number;
}

/** The weight that ends an activity. */
export const OFF = -1;

/**
 * Measures the time for which one radio sends and listens. Each span has the weight of its cause: 1 for a packet that
 * the run counts, whenever it is sent, and 0 for any other. Idle listening has the share of its cycle that lies within
 * the run. A wake-up, or a pause that is too short for sleep, has the weight of the activity that follows it.
 */
export class Meter {
  private txUs = 0;
  private rxUs = 0;
  private wakeups = 0;
  /** The weights of the radio's present activities. */
  private sending = OFF;
  private listening = OFF;
  private idleWeight = 0;
  /** The number of reasons for idle listening. They can overlap, as a relay's window and a beacon do. */
  private idleListeners = 0;
  private lastUs = -Infinity;
  /** When the radio last woke up. Undefined before its first wake-up. */
  private wokeUs: number | undefined;

  constructor(
    private readonly leastSleepUs: number,
    private readonly onAwake: (startUs: number, endUs: number) => void,
  ) {}

  send(nowUs: number, weight: number): void {
    this.advance(nowUs, weight);
    this.sending = weight;
  }

  /** Listens on behalf of a packet: for a free channel, or for an acknowledgement. */
  listen(nowUs: number, weight: number): void {
    if (weight === this.listening) return;
    this.advance(nowUs, weight);
    this.listening = weight;
  }

  /** Starts idle listening, which serves no packet of the radio's own. A weight of `OFF` ends one such reason. */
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
