// Explains why a path gain model has no data for a link, and names the smallest change of settings that has data.
import { WbanError, quote } from "../../base/errors";
import { keysOf } from "../../base/objects";
import { eitherOf } from "../../base/units";
import { SITES, type Site } from "../body/sites";
import { PATH_GAIN_MODELS, sitePair, type PathGainModel, type PathGainModelName } from "./path-gain-table";
import { nearestVariants, type Conditions } from "./variants";

function whyNotBetween({ rows }: PathGainModel, { band, sites }: Conditions, tx?: Site, rx?: Site): string | undefined {
  const pairs = new Set(rows.flatMap(({ where }) => where.sites ?? []));
  if (pairs.size === 0 || pairs.has(String(sites))) return undefined;
  const other = `Choose ${tx && rx ? "body" : band === "2.4ghz" ? "cm3b" : "cm3a"}`;
  const partnersOf = (site: Site): Site[] => keysOf(SITES).filter((one) => pairs.has(sitePair(site, one)));
  const [kept] = [rx ?? [], tx ?? [], keysOf(SITES)].flat().filter((site) => partnersOf(site).length > 0);
  const partners = eitherOf(partnersOf(kept).map((site) => SITES[site]));
  const link = tx && rx ? `between ${SITES[tx]} and ${SITES[rx]}` : "for a distance alone";
  return `has no data ${link}. ${other}, or in the topology node pair ${SITES[kept]} with ${partners}.`;
}

export function pathGainRefusal(name: PathGainModelName, wanted: Conditions, tx?: Site, rx?: Site): WbanError {
  const model: PathGainModel = PATH_GAIN_MODELS[name];
  const unmeasured = whyNotBetween(model, wanted, tx, rx);
  if (unmeasured) return new WbanError(`model: "${name}" ${unmeasured}`);
  const changes = nearestVariants(
    model.rows.filter(({ where }) => (where.sites ?? wanted.sites) === wanted.sites),
    wanted,
  );
  const asked = changes.map(([field]) => `${field} "${wanted[field]}"`).join(" and ");
  const remedy = changes.map(([field, values]) => `${field} to ${eitherOf(values.map(quote))}`).join(" and ");
  return new WbanError(
    `The path gain model "${name}" has no data for ${asked}. Set ${remedy}. ${model.advice ?? ""}`.trim(),
  );
}
