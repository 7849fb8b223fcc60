import { stepOf } from "../../link/chain/apply";
import type { Executor } from "../../experiment/run/batch";
import type { RunHooks } from "../../experiment/run/monte-carlo";
import { SEARCH_FIELDS, WORKERS_FIELD } from "../../experiment/run/options";
import { resultWithDoubts } from "../../experiment/rows/row";
import { find, searchColumns } from "../../experiment/search/search";
import { SearchRange } from "../../experiment/search/range";
import { SearchProgress, withValue, type Reading } from "../../experiment/search/runs";
import { cannotChangeErrors } from "../../experiment/sweep/unused";
import { choice, type Params } from "../../params/fields";
import type { Target } from "../../params/catalog";
import type { Experiment } from "../../link/chain/recipe";
import { MAC_FIELDS, type MacParams } from "../mac/fields";
import type { Network } from "../description";
import type { SensorResult } from "./rows";
import { runNetwork } from "./run";
import { DoesNotFit } from "../mac/protocol";
import { mapValues } from "../../base/objects";

const when = { search: ["loss", "late"] };

/** The fields of the mac node: the network's own, and how it is run. */
export const MAC_RUN_FIELDS = {
  ...MAC_FIELDS,
  workers: WORKERS_FIELD,
  search: choice({
    label: "Search for",
    help: "Finds the value of one field at which the worst sensor just meets a target share of lost or late packets.",
    options: { off: "Nothing", loss: "A share that is lost", late: "A share that is lost or late" },
    default: "off",
  }),
  searchTarget: { ...SEARCH_FIELDS.searchTarget, when },
  searchParam: { ...SEARCH_FIELDS.searchParam, when },
  searchFrom: { ...SEARCH_FIELDS.searchFrom, when },
  searchTo: { ...SEARCH_FIELDS.searchTo, when },
};

export type MacRunParams = Params<typeof MAC_RUN_FIELDS>;

function networkAt(network: Network, target: Target, value: number): Network {
  if (target.stage === "mac") return { ...network, mac: { ...network.mac, [target.name]: value } };
  return { ...network, recipes: network.recipes.map((recipe) => withValue(recipe, target, value)) };
}

/** The worst sensor's share of failed packets. If the traffic does not fit, all packets fail. */
function readingOf(results: readonly SensorResult[] | DoesNotFit, { search, runs }: MacRunParams): Reading {
  const rows = results instanceof DoesNotFit ? [] : results.map(({ row }) => row);
  const column = search === "loss" ? "deliveryRatio" : "onTimeRatio";
  const worst = (end: string): number =>
    rows.length ? Math.max(...rows.map((row) => 1 - Number(row[column + end] ?? 1))) : 1;
  return { figure: worst(""), low: worst("High"), high: worst("Low"), trials: runs };
}

async function searchNetwork(
  network: Network,
  rule: MacRunParams,
  executor: Executor,
  hooks: RunHooks,
): Promise<SensorResult[]> {
  const recipe = [...network.recipes[0], stepOf("mac", network.mac)];
  const range = new SearchRange(rule, recipe);
  const found = new Map<number, SensorResult[] | DoesNotFit>();
  const progress = new SearchProgress(hooks);
  async function resultsAt(value: number): Promise<SensorResult[] | DoesNotFit> {
    const known = found.get(value);
    if (known) return known;
    const running = runNetwork(networkAt(network, range.target, value), executor, progress.hooksFor(found.size));
    const results = await running.catch((error: unknown) => {
      if (error instanceof DoesNotFit) return error;
      throw error;
    });
    found.set(value, results);
    return results;
  }
  const finding = await find(rule, range, async (value) => readingOf(await resultsAt(value), rule), hooks.signal);
  const results = await resultsAt(finding.value);
  if (results instanceof DoesNotFit) throw results;
  const { name, param } = range.target;
  const { columns, doubts } = searchColumns(finding, rule, param, "", hooks.signal);
  return results.map((result) => {
    const row = { [name]: finding.value, ...result.row, ...columns, seconds: progress.seconds };
    return { ...result, ...resultWithDoubts({ ...result, row }, [...doubts, ...cannotChangeErrors(recipe, param)]) };
  });
}

/** Runs a network, or searches it. */
export const runNetworkExperiment = (
  network: Network,
  rule: MacRunParams,
  executor: Executor,
  hooks: RunHooks,
): Promise<SensorResult[]> =>
  rule.search === "off" ? runNetwork(network, executor, hooks) : searchNetwork(network, rule, executor, hooks);

/** The network of these links. It takes the first link's seed. */
export function networkOf(links: readonly Pick<Experiment, "seed" | "recipe">[], params: MacRunParams): Network {
  const mac = mapValues(MAC_FIELDS, (_, name) => params[name]) as MacParams;
  return { seed: links[0].seed, recipes: links.map(({ recipe }) => recipe), mac };
}
