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
 * The node of a stage. `step` answers one input; by default it sends the input with the stage applied. A reset passes
 * through untouched, on its way to the nodes that run experiments.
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
