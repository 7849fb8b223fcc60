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
/** A message normally stays unfinished until its gathering is sent. Above these limits, earlier ones finish early. */
const MAX_KEPT = 256;
const MAX_KEPT_BYTES = 16 * 2 ** 20;
/** How many abandoned gatherings are remembered, so that a late message can still be added to them. */
const REMEMBERED = 4;

/** Identifies the gathering that a message belongs to. */
export interface Place {
  /** Messages of different kinds never share a gathering. */
  readonly kind: string;
  /** The id of the sweep or the sequence. Messages without one are gathered until there is a silence. */
  readonly sequence?: string;
  readonly parts?: Parts;
  /** Each index arrives once. A repeated index belongs to another branch, and a whole gathering closes at once. */
  readonly once?: boolean;
  readonly silenceS?: number;
}

/**
 * Why a gathering was closed. "whole": all of its sequence arrived. "short": the rest will never arrive.
 * "silence": it has no sequence, and the messages paused. "asked": msg.complete asked for it.
 */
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
 * Gathers the messages that belong together. A sequence is sent when all of it has arrived, however long that takes.
 * An incomplete sequence is abandoned only when no earlier node holds any of it. Other messages end with a silence.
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

  /** Calls `take` to add the message to its gathering's state, and returns it. If `take` throws, nothing counts. */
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

  /** Obeys msg.complete, except on the last message of a sweep or a network, when other branches may still lag. */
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

  /** Called at a deploy. The sweeps being gathered end too, because their earlier messages are lost. */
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
      // Cache the tracker's answers: a long run has up to a thousand gatherings of one sequence.
      const expected = new Map<string, boolean>();
      for (const gathering of [...this.open]) {
        const { place, first } = gathering;
        const { sequence, silenceS = SILENCE_S } = place;
        const { whole } = gathering.arrivals;
        const due = Math.max(2, Math.ceil((1000 * (whole ? SETTLE_S : silenceS)) / TICK_MS));
        // Check on two ticks in a row, because the tracker cannot see a message that another package's node holds briefly.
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
