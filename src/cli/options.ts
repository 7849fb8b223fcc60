import type { parseArgs } from "node:util";
import { addressOf, CLUSTER_FIELDS, type RedisAddress } from "../cluster/connection";
import { parseParams } from "../params/parse";

export const OPTIONS = {
  csv: { type: "boolean" },
  json: { type: "boolean" },
  set: { type: "string", multiple: true },
  seed: { type: "string" },
  workers: { type: "string" },
  plots: { type: "string" },
  report: { type: "string" },
  redis: { type: "string" },
  "redis-ca": { type: "string" },
  wait: { type: "string" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

export type Options = ReturnType<typeof parseArgs<{ options: typeof OPTIONS }>>["values"];

/** A command may run unattended, so its wait for a cluster has a limit. */
export const DEFAULT_WAIT_S = 30;

export const USAGE = `Usage:
  wban run FLOW.json [options]   Run a saved flow with no editor, and print its rows of results
  wban worker --redis URL        Run the batches of a cluster on this machine

Options of run:
  --csv                 Print every column as CSV, with the settings and the version
  --json                Print the same as a JSON array
  --set NODE.FIELD=X    Change a field of every such node, as in --set noise.levelDb=6; may be repeated
  --seed N              Use this seed
  --plots DIR           Write the picture of each plot node there, as SVG
  --report FILE         Write a report as one HTML file: steps, figures, tables, sources and the flow.
                        Run in place of FLOW.json, such a file repeats each of its runs
  --wait SECONDS        With --redis: give up when Redis or all workers have been away for this long.
                        The default is ${DEFAULT_WAIT_S}

Options of both:
  --workers N           The threads to use; by default one for each core
  --redis URL           The cluster's Redis server, as redis://host:6379 or rediss://host:6379
  --redis-ca FILE       The certificate of your own authority, for rediss://
  -h, --help            Show this text
  -v, --version         Show the version

Give the password of Redis in the environment, as WBAN_REDIS_PASSWORD.
The exit code is 0 if the flow ran with no error.
`;

export const redisAddress = (options: Options): RedisAddress =>
  addressOf(
    parseParams(CLUSTER_FIELDS, { url: options.redis, caFile: options["redis-ca"] }),
    process.env.WBAN_REDIS_PASSWORD,
  );
