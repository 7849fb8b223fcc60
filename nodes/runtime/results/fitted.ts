import { describeFit, doubtsOfFit, paramsOfFit, type Fit } from "../../../src/measurement/fits";
import { withParam, type Message } from "../messages/message";
import { SEE_DOUBT } from "../status";
import { type Host } from "../wrapper";

/** Makes a fit the payload of `msg`, and sets msg.params so that the custom model of a later node follows it. */
export function withFit(
  msg: Message,
  fit: Fit,
  host: Pick<Host, "status" | "warnOnce">,
  brought: readonly string[] = [],
  missing = 0,
): Message {
  const { stage, params } = paramsOfFit(fit);
  for (const [name, value] of Object.entries(params)) msg.params = withParam(msg.params, stage, name, value);
  msg.payload = fit;
  const raised = doubtsOfFit(fit);
  const doubts = [...new Set([...brought, ...raised])];
  for (const doubt of raised) host.warnOnce(doubt);
  if (doubts.length) Object.assign(msg, { warnings: [...doubts], doubts: [...doubts] });
  if (raised.length) host.status.show("doubt", describeFit(fit) + SEE_DOUBT, { doubts: raised });
  else host.status.showResult(describeFit(fit), doubts.length > 0, missing);
  return msg;
}
