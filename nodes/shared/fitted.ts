import { type Fit, describeFit, paramsOfFit } from "../../src/measurement/fits";
import { type Message, withParam } from "./message";
import type { StatusLine } from "./status";

/** Makes a fit the payload of `msg`, and sets msg.params so that the custom model of a later node follows it. */
export function withFit(msg: Message, fit: Fit, status: StatusLine): Message {
  const { stage, params } = paramsOfFit(fit);
  for (const [name, value] of Object.entries(params)) msg.params = withParam(msg.params, stage, name, value);
  msg.payload = fit;
  status.show("done", describeFit(fit));
  return msg;
}
