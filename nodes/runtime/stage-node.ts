import { stepOf } from "../../src/link/chain/apply";
import type { Fields, Params } from "../../src/params/fields";
import { typeOfName } from "../../src/params/names";
import type { Stage } from "../../src/link/stage";
import type { Definition } from "./definition";
import { type Message, isReset } from "./messages/message";
import { StageRunner } from "./stage-runner";
import type { Work } from "./scheduling/work";
import { type Host, type NodeModule, defineNode } from "./wrapper";

type StageStep<F extends Fields> = (
  runner: StageRunner<F>,
  msg: Message,
  params: Params<F>,
  work: Work,
  host: Host<F>,
) => Promise<void>;

/**
 * Defines the node for a stage. `step` handles one input; by default it applies the stage and sends the result.
 * A reset passes through unchanged, so that it reaches the nodes that run experiments.
 */
export function stageNode<F extends Fields>(
  stage: Stage<F>,
  group: Definition["group"],
  step: StageStep<F> = async (runner, msg, params, work) =>
    runner.apply(work, msg, await runner.channelIn(work, msg), stepOf(stage.name, params)),
): NodeModule {
  return defineNode({ type: typeOfName(stage.name), title: stage.title, group, fields: stage.fields }, (host) => {
    const runner = new StageRunner(host, stage);
    return {
      input: (msg, work) =>
        isReset(msg) ? work.send(msg) : step(runner, msg, host.settings.paramsFor(msg), work, host),
      close: () => runner.close(),
    };
  });
}
