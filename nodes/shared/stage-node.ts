import type { Fields, Params } from "../../src/params/fields";
import { typeOfName } from "../../src/params/names";
import type { Stage } from "../../src/stages/stage";
import type { Definition } from "./definition";
import { type Message, isReset } from "./message";
import { StageRunner } from "./stage-runner";
import { type Host, type NodeModule, defineNode } from "./wrapper";

export type StageStep<F extends Fields> = (
  runner: StageRunner<F>,
  msg: Message,
  params: Params<F>,
  host: Host<F>,
) => Message[];

/**
 * The node of a stage. `step` gives the messages that answer one input; by default that is the input with the stage
 * applied. A reset passes through untouched, on its way to the nodes that run experiments.
 */
export function stageNode<F extends Fields>(
  stage: Stage<F>,
  group: Definition["group"],
  step: StageStep<F> = (runner, msg, params) => [runner.apply(msg, runner.channelIn(msg), params)],
): NodeModule {
  return defineNode({ type: typeOfName(stage.name), title: stage.title, group, fields: stage.fields }, (host) => {
    const runner = new StageRunner(host, stage);
    return {
      input(msg, send) {
        for (const answer of isReset(msg) ? [msg] : step(runner, msg, host.settings.paramsFor(msg), host)) send(answer);
      },
      close: () => runner.close(),
    };
  });
}
