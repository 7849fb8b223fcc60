import type { parseArgs } from "node:util";
import { addressOf, CLUSTER_FIELDS, type RedisAddress } from "../cluster/connection";
import { parseParams } from "../params/parse";

export const OPTIONS = {
  csv: { type: "boolean" },
  json: { type: "boolean" },
  set: { type: "string", multiple: true },
  seed: { type: "string" },
  student: { type: "string" },
  out: { type: "string" },
  tab: { type: "string" },
  flow: { type: "string" },
  limit: { type: "string" },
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

/** The time that `wban check` gives one report. */
export const DEFAULT_LIMIT_S = 120;

export const USAGE = `Usage:
  wban run FLOW.json [options]     Run a saved flow with no editor, and print its rows of results
  wban share FLOW --out FILE.html  Save a tab as one HTML file that runs in a browser, with nothing to install
  wban labs [FOLDER] --out DIR     Save every lab as such a file, with an index page; or every flow in FOLDER
  wban check REPORT... [options]   Run each report again, and compare what it shows. A folder stands for its reports
  wban worker --redis URL          Run the batches of a cluster on this machine

Options of run:
  --csv                 Print every column as CSV, with the settings and the version
  --json                Print the same as a JSON array
  --set NODE.FIELD=X    Change a field of every such node, as in --set noise.levelDb=6; may be repeated
  --seed N              Use this seed
  --student NAME        Use the seed and the personal controls that this name or number gives
  --plots DIR           Write the picture of each plot node there, as SVG
  --report FILE         Write a report as one HTML file: steps, figures, tables, sources and the flow.
                        Run in place of FLOW.json, such a file repeats each of its runs
  --wait SECONDS        With --redis: give up when Redis or all workers have been away for this long.
                        The default is ${DEFAULT_WAIT_S}

Options of share:
  --tab NAME            The tab to share, if the flow has several

Options of check:
  --csv                 Print CSV, with each student's answers
  --flow FLOW           The flow or the page that was handed out. Also name what each student changed in it
  --limit SECONDS       Give up on a report after this long. The default is ${DEFAULT_LIMIT_S}

Options of run and worker:
  --workers N           The threads to use; by default one for each core
  --redis URL           The cluster's Redis server, as redis://host:6379 or rediss://host:6379
  --redis-ca FILE       The certificate of your own authority, for rediss://

  -h, --help            Show this text
  -v, --version         Show the version

Give the password of Redis in the environment, as WBAN_REDIS_PASSWORD.
The exit code is 0 if the flow ran with no error, or if every report repeats.
`;

export const redisAddress = (options: Options): RedisAddress =>
  addressOf(
    parseParams(CLUSTER_FIELDS, { url: options.redis, caFile: options["redis-ca"] }),
    process.env.WBAN_REDIS_PASSWORD,
  );
