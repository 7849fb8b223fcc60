import { WbanError } from "../../src/base/errors";
import { sentencesIn } from "../../src/base/notes";
import { stepOf } from "../../src/link/chain/apply";
import { isRecord } from "../../src/base/objects";
import type { Envelope } from "../../src/experiment/rows/messages";
import { issueTicket, provenanceOf } from "../../src/experiment/rows/provenance";
import type { Row } from "../../src/experiment/rows/row";
import { withBattery } from "../../src/network/energy/battery";
import { BATTERY_FIELDS } from "../../src/network/energy/fields";
import { branchAfter } from "../runtime/messages/branches";
import { envelopeOf, isReset, withParam, type Message } from "../runtime/messages/message";
import { Rows } from "../runtime/results/rows";
import { runOf } from "../runtime/results/run";
import { defineNode } from "../runtime/wrapper";

/** A join keeps only the last point's msg.params, so each row's swept battery fields come from its own sweep point. */
function atPointOf(beside: Envelope | undefined, msg: Message): Message {
  let { params } = msg;
  for (const [param, value] of Object.entries(beside?.sweep?.values ?? {})) {
    const [stage, name] = param.split(".");
    if (stage === "battery") params = withParam(params, stage, name, value);
  }
  return { params };
}

export = defineNode({ type: "wban-battery", title: "battery", group: "network", fields: BATTERY_FIELDS }, (host) => {
  const rows = new Rows(host);

  /** The row with the battery's columns, and the message properties that go with it. */
  function made(given: unknown, msg: Message): Envelope & { payload: Row } {
    if (!isRecord(given))
      throw new WbanError("The battery node needs a sensor's row in msg.payload. Wire it after a mac node.");
    const beside = provenanceOf(given as Row, envelopeOf(msg));
    const point = atPointOf(beside, msg);
    const params = host.settings.paramsFor(point);
    const notes = beside && { ...beside, warnings: sentencesIn(beside.warnings), doubts: sentencesIn(beside.doubts) };
    const { row, raised, ...noted } = withBattery(given as Row, params, notes, host.settings.unusedFor(point));
    for (const sentence of raised) host.warnOnce(sentence);

    const envelope: Envelope & { payload: Row } = { payload: row };
    if (beside?.recipe) {
      const recipe = [...beside.recipe.filter(({ stage }) => stage !== "battery"), stepOf("battery", params)];
      Object.assign(envelope, beside, noted, { recipe, branch: branchAfter(host, beside.branch), payload: row });
      envelope.rowStamp = issueTicket(row, envelope);
    }
    rows.enter(runOf(host.RED, msg), envelope, raised, { madeFrom: beside?.rowStamp?.id });
    return envelope;
  }

  return {
    input(msg, work) {
      if (isReset(msg)) return work.send(msg);
      if (Array.isArray(msg.payload))
        return work.send(Object.assign(msg, { payload: msg.payload.map((row) => made(row, msg).payload) }));
      const { payload, recipe, branch, warnings, doubts, rowStamp } = made(msg.payload, msg);
      work.send(rows.placed(Object.assign(msg, { payload }, recipe && { recipe, branch, warnings, doubts, rowStamp })));
    },
  };
});
