import { WbanError } from "../base/errors";
import { startWorker } from "../cluster/worker";
import { WORKERS_FIELD } from "../experiment/run/options";
import { parseParams } from "../params/parse";
import { onInterrupt } from "./interrupt";
import { type Options, redisAddress } from "./options";
import { say } from "./output";

export async function workerCommand(options: Options): Promise<number> {
  if (options.redis === undefined) throw new WbanError("worker needs its server. Add --redis redis://host:6379.");
  const { workers } = parseParams({ workers: WORKERS_FIELD }, options);
  const stop = await startWorker(redisAddress(options), workers, (line) => say(`wban worker: ${line}`));
  await new Promise<void>(onInterrupt);
  await stop();
  return 0;
}
