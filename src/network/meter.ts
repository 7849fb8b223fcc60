export interface States {
  readonly txUs: number;
  readonly rxUs: number;
  readonly sleepUs: number;
  readonly wakeups: number;
}

/** The time that one radio spends in each state, up to the end of a run. It is awake while anything holds it. */
export class Meter {
  private txUs = 0;
  private rxUs = 0;
  private sleepUs = 0;
  private wakeups = 0;
  private listening = 0;
  private sending = 0;
  private lastUs = 0;
  /** When it last woke; undefined before it has. */
  private wokeUs: number | undefined;

  constructor(
    private readonly endUs: number,
    private readonly leastSleepUs: number,
    private readonly onAwake: (startUs: number, endUs: number) => void,
  ) {}

  listen(nowUs: number, on: boolean): void {
    this.advance(nowUs);
    this.listening += on ? 1 : -1;
  }

  send(nowUs: number, on: boolean): void {
    this.advance(nowUs);
    this.sending += on ? 1 : -1;
  }

  finish(): States {
    this.advance(this.endUs);
    this.rest();
    const { txUs, rxUs, sleepUs, wakeups } = this;
    return { txUs, rxUs, sleepUs, wakeups };
  }

  private advance(nowUs: number): void {
    const idle = this.listening + this.sending === 0;
    if (idle && nowUs >= this.endUs) return this.rest();
    const passedUs = Math.min(nowUs, this.endUs) - this.lastUs;
    if (this.sending > 0) this.txUs += passedUs;
    else if (!idle || (this.wokeUs !== undefined && passedUs <= this.leastSleepUs)) this.rxUs += passedUs;
    else {
      this.sleepUs += passedUs;
      this.wakeups++;
      if (this.wokeUs !== undefined) this.onAwake(this.wokeUs, this.lastUs);
      this.wokeUs = nowUs;
    }
    this.lastUs += passedUs;
  }

  /** It slept to the end. */
  private rest(): void {
    if (this.wokeUs !== undefined) this.onAwake(this.wokeUs, this.lastUs);
    this.sleepUs += this.endUs - this.lastUs;
    [this.lastUs, this.wokeUs] = [this.endUs, undefined];
  }
}
