import { snapshot } from "../../base/objects";
import { soon } from "../../platform/event-loop";
import type { SavedNode } from "../wiring";
import type { Msg } from "./properties";

type Outputs = Msg | readonly (Msg | null)[];
type Input = (msg: Msg, send: (outputs: Outputs) => void, done: (error?: unknown) => void) => void;
type Close = (removed: boolean, done: () => void) => void;

/** What a node needs of the runtime around it. */
export interface Surroundings {
  nodeOf(id: string): FlowNode | undefined;
  /** Calls the hooks of this name. */
  trigger(name: "onSend" | "postDeliver" | "onReceive" | "onComplete", event: unknown): void;
  showStatus(id: string, status: object): void;
}

/** Deeper than any message of our nodes. */
const COPY_DEPTH = 16;

export const copyMessage = (msg: Msg): Msg => snapshot(msg, COPY_DEPTH);

let messages = 0;

export const newId = (): string => (++messages).toString(16).padStart(16, "0");

/** A running node, with the methods of Node-RED's own that our nodes call. Messages travel as they do in Node-RED. */
export class FlowNode {
  readonly id: string;
  readonly type: string;
  readonly name: string | undefined;
  wires: readonly (readonly string[])[] = [];
  private input: Input | undefined;
  private readonly closers: Close[] = [];

  constructor(
    { id, type, name }: SavedNode,
    private readonly around: Surroundings,
  ) {
    [this.id, this.type, this.name] = [id, type, name];
  }

  on(event: "input", listener: Input): void;
  on(event: "close", listener: Close): void;
  on(event: string, listener: Input | Close): void {
    if (event === "input") this.input = listener as Input;
    else this.closers.push(listener as Close);
  }

  receive(msg: Msg = {}): void {
    msg._msgid ||= newId();
    const done = (error?: unknown): void => this.around.trigger("onComplete", { msg, error, node: { node: this } });
    this.around.trigger("onReceive", { msg, destination: { node: this } });
    try {
      this.input?.(msg, (outputs) => this.send(outputs), done);
    } catch (error) {
      done(error);
    }
  }

  /** The first wire gets the message itself, and every other wire a copy. They arrive in a later turn, in order. */
  send(outputs: Outputs): void {
    const events = [outputs]
      .flat()
      .flatMap((msg, port) => (this.wires[port] ?? []).flatMap((to) => (msg ? { msg, to } : [])))
      .map((event, i) => ({ ...event, source: { node: this }, cloneMessage: i > 0 }));
    for (const { msg } of events) msg._msgid ||= newId();
    this.around.trigger("onSend", events);
    for (const { msg, to, source, cloneMessage } of events) {
      const [node, own] = [this.around.nodeOf(to), cloneMessage ? copyMessage(msg) : msg];
      soon(() => node?.receive(own));
      this.around.trigger("postDeliver", { msg: own, source });
    }
  }

  status(status: object): void {
    this.around.showStatus(this.id, status);
  }

  /** There is no log. Our nodes also keep their warnings and errors as doubts and gaps, which the bench shows. */
  warn(): void {}
  error(): void {}

  async close(removed: boolean): Promise<void> {
    this.input = undefined;
    // As in Node-RED, a listener that takes no `done` is not waited for.
    await Promise.all(
      this.closers.map((close) => new Promise<void>((done) => (close(removed, done), close.length < 2 && done()))),
    );
  }
}
