// A row is flat, so its recipe, its place in a sweep and its distributions travel beside it on the message. A join
// keeps only the last message's properties, so the row also carries a ticket for them, which no other node sees.
import { snapshot } from "../../base/objects";
import { isRecipe } from "../../link/channel/recipe-steps";
import type { Envelope, RowStamp } from "./messages";
import type { Row } from "./row";

/** Node-RED copies a property under a symbol along with its object, and passes a value with a tag by reference. */
const TICKET = Symbol("wban.provenance");

class Ticket {
  get [Symbol.toStringTag](): string {
    return "WbanTicket";
  }
}

type Ticketed = Row & { [TICKET]?: Ticket };

const issued = new WeakMap<Ticket, Envelope>();

export const LOST_SETTINGS =
  "This row has lost its settings: it was rebuilt, or turned into text, and then left its own message.";

let rowsIssued = 0;

/** Gives the row in a message an id, and ties it to what travels beside it. */
export function issueTicket(row: Ticketed, envelope: Envelope, id = ++rowsIssued): RowStamp {
  const rowStamp = { id, msgid: envelope._msgid, seconds: row.seconds, sensor: row.sensor };
  const ticket = (row[TICKET] = new Ticket());
  issued.set(ticket, snapshot({ ...envelope, payload: undefined, rowStamp }));
  return rowStamp;
}

/**
 * What belongs beside a row that came in this message, alone or in a list; undefined if that is lost. In the message
 * that it was sent in, that is the message as it is now, since a flow may name a curve by changing the topic.
 */
export function provenanceOf(row: Ticketed, envelope: Envelope): Envelope | undefined {
  const { payload, rowStamp, _msgid } = envelope;
  const alone = !Array.isArray(payload);
  const ticketed = issued.get(row[TICKET] as Ticket);
  // A row that has been text has lost its id. The stamp has two of its columns, by which another row is known.
  const stamped = ticketed
    ? ticketed.rowStamp?.id === rowStamp?.id
    : rowStamp !== undefined && row.seconds === rowStamp.seconds && row.sensor === rowStamp.sensor;
  const beside = isRecipe(envelope.recipe) ? envelope : undefined;
  const atHome = alone && rowStamp !== undefined && rowStamp.msgid === _msgid && (stamped || row.seconds === undefined);
  return (atHome ? beside : undefined) ?? ticketed ?? (stamped || (alone && !rowStamp) ? beside : undefined);
}
