import { type CoreNode, sequencesOf } from "../../../src/flow/holders";
import { soon } from "../../../src/platform/event-loop";
import type { Message } from "./message";

export interface SendEvent {
  readonly msg: Message;
  readonly source: { readonly node: CoreNode };
}

/** The messages that are on a wire. Node-RED delivers a message in a later turn, and until then no node holds it. */
export class InTransit {
  private readonly sends = new Set<SendEvent>();
  /** The ids of the senders, by sequence. It is built only when asked for, since most messages pass unasked. */
  private senders: Map<string, Set<string>> | undefined;

  /** Node-RED's hook of this name. It has just queued the delivery, so the callback here comes right after that. */
  readonly postDeliver = (event: SendEvent): void => {
    this.sends.add(event);
    this.senders = undefined;
    soon(() => {
      this.sends.delete(event);
      this.senders = undefined;
    });
  };

  /** The ids of the nodes that have sent a message of this sequence, which has not arrived yet. */
  sendersOf(sequence: string): Iterable<string> {
    if (!this.senders) {
      this.senders = new Map();
      for (const { msg, source } of this.sends)
        for (const name of sequencesOf(msg))
          this.senders.set(name, (this.senders.get(name) ?? new Set<string>()).add(source.node.id));
    }
    return this.senders.get(sequence) ?? [];
  }
}
