import { WbanError } from "../../src/base/errors";
import { sentencesIn } from "../../src/base/notes";
import { daysText } from "../../src/base/units";
import { stepOf } from "../../src/chain/apply";
import { isRecord } from "../../src/base/objects";
import type { Envelope } from "../../src/experiment/messages";
import { issueTicket, provenanceOf } from "../../src/experiment/provenance";
import type { Row } from "../../src/experiment/row";
import { rowInDoubt, batteryColumns } from "../../src/network/battery";
import { BATTERY_FIELDS } from "../../src/protocol/energy";
import { envelopeOf, isReset, withParam, type Message } from "../shared/message";
import { defineNode } from "../shared/wrapper";

/** A join keeps only the last point's msg.params, so a row's swept battery fields come from its own place in the sweep. */
function atPointOf(beside: Envelope | undefined, msg: Message): Message {
  let { params } = msg;
  for (const [param, value] of Object.entries(beside?.sweep?.values ?? {})) {
    const [stage, name] = param.split(".");
    if (stage === "battery") params = withParam(params, stage, name, value);
  }
  return { params };
}

export = defineNode({ type: "wban-battery", title: "battery", group: "network", fields: BATTERY_FIELDS }, (host) => {
  /** The shortest life among the rows of the latest network. */
  let leastDays = Infinity;

  /** The row with its battery, and all that belongs beside it. */
  function withBattery(given: unknown, msg: Message): Envelope & { payload: Row } {
    if (!isRecord(given))
      throw new WbanError("The battery node needs a sensor's row in msg.payload. Wire it after a mac node.");
    const beside = provenanceOf(given as Row, envelopeOf(msg));
    const point = atPointOf(beside, msg);
    const params = host.settings.paramsFor(point);
    const { columns, doubts } = batteryColumns(given as Row, params, beside?.activity?.spread);
    const raised = [...doubts, ...host.settings.unusedFor(point)];
    for (const sentence of raised) host.warnOnce(sentence);
    const { row, ...noted } = rowInDoubt(
      { ...(given as Row), ...columns },
      beside && { warnings: sentencesIn(beside.warnings), doubts: sentencesIn(beside.doubts) },
      raised,
    );

    leastDays = Math.min(beside?.network?.index ? leastDays : Infinity, Number(columns.lifetimeDays));
    host.status.show(
      noted.doubts.length ? "doubt" : "done",
      `${beside?.network?.index ? "at worst " : ""}${daysText(leastDays)}`,
      { doubts: raised },
    );
    if (!beside?.recipe) return { payload: row };
    const recipe = [...beside.recipe.filter(({ stage }) => stage !== "battery"), stepOf("battery", params)];
    const names = [...(beside.branch?.names ?? []), ...(host.node.name ? [host.node.name] : [])];
    const envelope = { ...beside, ...noted, recipe, branch: { route: beside.branch?.route ?? 0, names }, payload: row };
    return { ...envelope, rowStamp: issueTicket(row, envelope) };
  }

  return {
    input(msg, work) {
      if (isReset(msg)) return work.send(msg);
      if (Array.isArray(msg.payload))
        return work.send(Object.assign(msg, { payload: msg.payload.map((row) => withBattery(row, msg).payload) }));
      const { payload, recipe, branch, warnings, doubts, rowStamp } = withBattery(msg.payload, msg);
      work.send(Object.assign(msg, { payload }, recipe && { recipe, branch, warnings, doubts, rowStamp }));
    },
  };
});
