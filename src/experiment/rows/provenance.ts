// A row is flat, so its recipe, sweep position and distributions are properties of its message. A join node keeps only
// the last message's properties, so the row also holds a hidden key to them (a ticket), which no other node sees.
import { snapshot } from "../../base/objects";
import { isRecipe } from "../../link/channel/recipe-steps";
import type { Envelope, RowStamp } from "./messages";
import type { Row } from "./row";

/** Node-RED's clone copies properties with symbol keys, and passes a value with a toStringTag by reference. */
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

/** Gives the row an id and a ticket, and stores a copy of the message's other properties under that ticket. */
export function issueTicket(row: Ticketed, envelope: Envelope, id = ++rowsIssued): RowStamp {
  const rowStamp = { id, msgid: envelope._msgid, seconds: row.seconds, sensor: row.sensor };
  const ticket = (row[TICKET] = new Ticket());
  issued.set(ticket, snapshot({ ...envelope, payload: undefined, rowStamp }));
  return rowStamp;
}

/**
 * The message properties that belong to a row, which came alone or in a list; undefined if they are lost. A row that is
 * still in its original message gets that message's current properties, since a flow may name a curve by its topic.
 */
export function provenanceOf(row: Ticketed, envelope: Envelope): Envelope | undefined {
  const { payload, rowStamp, _msgid } = envelope;
  const alone = !Array.isArray(payload);
  const ticketed = issued.get(row[TICKET] as Ticket);
  // A row that was turned into text has lost its ticket. Two columns in the stamp then tell it from other rows.
  const stamped = ticketed
    ? ticketed.rowStamp?.id === rowStamp?.id
    : rowStamp !== undefined && row.seconds === rowStamp.seconds && row.sensor === rowStamp.sensor;
  const beside = isRecipe(envelope.recipe) ? envelope : undefined;
  const atHome = alone && rowStamp !== undefined && rowStamp.msgid === _msgid && (stamped || row.seconds === undefined);
  return (atHome ? beside : undefined) ?? ticketed ?? (stamped || (alone && !rowStamp) ? beside : undefined);
}
