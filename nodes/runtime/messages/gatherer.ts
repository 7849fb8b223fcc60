import { sizeInBytes } from "../scheduling/load";
import { type Message, own } from "./message";
import { ActiveSweep } from "./cancellation";
import { runOf, type Run } from "../results/run";
import { type Parts, asParts } from "./sequences";
import { ArrivalCounter } from "./arrival-counter";
import type { Done, Work } from "../scheduling/work";
import type { Host } from "../wrapper";

/** Silence is counted in ticks, not in time, so that a busy event loop does not look like silence. */
const TICK_MS = 50;
/** A whole sequence waits this long, in case another branch is about to start. */
const SETTLE_S = 0.1;
const SILENCE_S = 2;
const MAX_OPEN = 1000;
/** A message is done when its gathering has gone out. Beyond these, the earlier ones are let go before that. */
const MAX_KEPT = 256;
const MAX_KEPT_BYTES = 16 * 2 ** 20;
/** The gatherings that were given up, and that a late message may still add to. */
const REMEMBERED = 4;

/** Where a message belongs. */
export interface Place {
  /** Keeps apart what cannot share a gathering. */
  readonly kind: string;
  /** The sweep or the sequence; none for messages that are gathered by silence. */
  readonly sequence?: string;
  readonly parts?: Parts;
  /** Each index comes once: one that comes again is another branch's, and a whole gathering waits for nothing. */
  readonly once?: boolean;
  readonly silenceS?: number;
}

/** "whole": its sequence has come. "short": the rest will not. "silence": it has none. "asked": by a message. */
export type Closing = "whole" | "short" | "silence" | "asked" | "cancelled";

export interface Gathered<State> {
  readonly state: State;
  /** A copy of the first message, without its payload. */
  readonly first: Message;
  readonly closing: Closing;
  readonly missing: number;
}

interface Gathering<State> {
  readonly key: string;
  readonly place: Place;
  readonly state: State;
  readonly first: Message;
  readonly arrivals: ArrivalCounter;
  dones: Done[];
  keptBytes: number;
  quietTicks: number;
}

const closingOf = ({ arrivals, place }: Gathering<unknown>): Closing =>
  arrivals.whole ? "whole" : place.sequence === undefined ? "silence" : "short";

/** The place of a message in its sweep or its sequence. The branches of one sweep belong together. */
export function placeOf(msg: Message, kind = ""): Place {
  const parts = asParts(msg.parts);
  const sequence = own(msg, "sweep")?.id ?? parts?.id;
  return { kind, parts, sequence: sequence === undefined ? undefined : String(sequence) };
}

/**
 * Gathers the messages that belong together. A sequence goes out when all of it has come, however long that takes.
 * One that lacks messages is given up only once no node before this one holds any. Other messages end with a silence.
 */
export class Gatherer<State extends object> {
  private readonly open = new Set<Gathering<State>>();
  private readonly byKey = new Map<string, Gathering<State>[]>();
  private readonly givenUp = new Map<string, Gathering<State>>();
  private readonly firstRuns = new WeakMap<State, Run>();
  private kept = 0;
  private keptBytes = 0;
  private ticking = false;

  constructor(
    private readonly host: Host,
    private readonly finish: (gathered: Gathered<State>, work: Work) => void | Promise<void>,
  ) {}

  /** Has `take` add the message to the state of its gathering, and gives that state. If it throws, the message is not counted. */
  add(msg: Message, work: Work, place: Place, create: () => State, take: (state: State) => void): State {
    const key = `${place.sequence}\n${place.kind}`;
    const { parts, once } = place;
    const known = this.byKey.get(key)?.find(({ arrivals }) => !(once && parts && arrivals.has(parts.index)));
    const gathering = known ??
      this.givenUp.get(key) ?? {
        key,
        place,
        state: create(),
        first: { ...msg, payload: undefined },
        arrivals: new ArrivalCounter(once),
        dones: [],
        keptBytes: 0,
        quietTicks: 0,
      };
    take(gathering.state);
    const run = runOf(this.host.RED, msg);
    const first = this.firstRuns.get(gathering.state) ?? run;
    this.firstRuns.set(gathering.state, first);
    if (first !== run) first.pooled = run.pooled = true;
    if (!known) this.begin(gathering);
    if (parts) gathering.arrivals.add(parts);
    gathering.quietTicks = 0;
    this.keep(gathering, work.keep(), sizeInBytes(msg));
    if (once && gathering.arrivals.whole) this.close(gathering, "whole");
    return gathering.state;
  }

  /** Follows msg.complete. On the last message of our own sequences it says nothing new, and other branches may lag. */
  completeIf(msg: Message): void {
    const parts = asParts(msg.parts);
    const last = parts && parts.index + 1 === parts.count && (own(msg, "sweep") ?? own(msg, "network"));
    if ("complete" in msg && !last) this.flush("asked");
  }

  flush(closing: Closing): void {
    for (const gathering of [...this.open]) this.close(gathering, closing);
  }

  /** Forgets what has been gathered. */
  clear(): void {
    for (const gathering of [...this.open]) for (const done of this.remove(gathering)) done();
    this.givenUp.clear();
  }

  /** At a deploy. Its sweeps end too, since what they had sent is lost. */
  end(): void {
    for (const { first } of this.open) ActiveSweep.of(first)?.end("deployed");
    this.clear();
  }

  private begin(gathering: Gathering<State>): void {
    const [oldest] = this.open;
    if (this.open.size >= MAX_OPEN) this.close(oldest, closingOf(oldest));
    this.givenUp.delete(gathering.key);
    this.open.add(gathering);
    this.byKey.set(gathering.key, [...(this.byKey.get(gathering.key) ?? []), gathering]);
    if (!this.ticking) this.tickLater();
  }

  private keep(gathering: Gathering<State>, done: Done, bytes: number): void {
    const long = Number(gathering.place.parts?.count) > MAX_KEPT;
    if (long || this.kept >= MAX_KEPT + this.open.size || this.keptBytes + bytes > MAX_KEPT_BYTES)
      for (const earlier of this.takeDones(gathering)) earlier();
    gathering.dones.push(done);
    gathering.keptBytes += bytes;
    this.kept++;
    this.keptBytes += bytes;
  }

  private takeDones(gathering: Gathering<State>): Done[] {
    this.kept -= gathering.dones.length;
    this.keptBytes -= gathering.keptBytes;
    gathering.keptBytes = 0;
    return gathering.dones.splice(0);
  }

  private remove(gathering: Gathering<State>): Done[] {
    this.open.delete(gathering);
    const others = this.byKey.get(gathering.key)?.filter((other) => other !== gathering) ?? [];
    if (others.length) this.byKey.set(gathering.key, others);
    else this.byKey.delete(gathering.key);
    return this.takeDones(gathering);
  }

  private close(gathering: Gathering<State>, asked: Closing): void {
    const { key, place, state, first, arrivals } = gathering;
    const dones = this.remove(gathering);
    const ending: unknown = ActiveSweep.of(first)?.signal.reason;
    if (asked === "short" && !place.once) this.givenUp.set(key, gathering);
    if (this.givenUp.size > REMEMBERED) this.givenUp.delete(this.givenUp.keys().next().value as string);
    const closing = asked === "short" && ending ? "cancelled" : asked;
    const gathered = { state, first: this.host.clone(first), closing, missing: arrivals.missing };
    this.host.schedule(
      gathered.first,
      (work) => (ending === "deployed" ? undefined : this.finish(gathered, work)),
      (error) => dones.forEach((done, i) => done(i === dones.length - 1 ? error : undefined)),
    );
  }

  private tickLater(): void {
    this.ticking = true;
    this.host.timers.after(TICK_MS, () => {
      this.ticking = false;
      // A long run has up to a thousand gatherings of one sequence.
      const expected = new Map<string, boolean>();
      for (const gathering of [...this.open]) {
        const { place, first } = gathering;
        const { sequence, silenceS = SILENCE_S } = place;
        const { whole } = gathering.arrivals;
        const due = Math.max(2, Math.ceil((1000 * (whole ? SETTLE_S : silenceS)) / TICK_MS));
        // It asks in two ticks running, since a message that a node has just let go of is on no node for a moment.
        if (++gathering.quietTicks < due - 1) continue;
        const question = `${whole} ${sequence}`;
        const more =
          expected.get(question) ??
          (Boolean(ActiveSweep.of(first)?.sending) || this.host.tracker.expects(this.host.node.id, sequence, whole));
        expected.set(question, more);
        if (more) gathering.quietTicks = 0;
        else if (gathering.quietTicks >= due) this.close(gathering, closingOf(gathering));
      }
      if (this.open.size > 0) this.tickLater();
    });
  }
}
