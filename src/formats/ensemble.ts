import { spend } from "../base/effort";
import type { Channel, Sections } from "../link/channel/types";
import { METRICS, type Metric } from "../experiment/statistics/metrics";
import type { Variable } from "./mat";
import { checkFileSize } from "./text";

type Member = Pick<Channel, "seed" | "trial" | "point"> &
  Pick<Sections, "profile" | "response"> & { metrics: Record<string, number | undefined> };

/** Channels gathered for one .mat file, one matrix row for each. Their signals are not kept. */
export interface Ensemble {
  readonly members: Member[];
  bytes: number;
  recipe?: Channel["recipe"];
}

export const emptyEnsemble = (): Ensemble => ({ members: [], bytes: 0 });

export function addToEnsemble(ensemble: Ensemble, channel: Channel): void {
  const { seed, trial, point, profile, response, reception } = channel;
  ensemble.bytes += 8 * (16 + 3 * (profile?.delaysNs.length ?? 0) + 3 * (response?.re.length ?? 0));
  checkFileSize(ensemble.bytes, "The ensemble");
  const metrics = Object.fromEntries(
    Object.entries<Metric>(METRICS).map(([name, metric]) => [name, metric.read(channel)]),
  );
  ensemble.members.push({
    seed,
    trial,
    point,
    profile,
    response,
    metrics: { ...metrics, bits: reception?.bits, bitErrors: reception?.bitErrors },
  });
  ensemble.recipe ??= channel.recipe.map(({ version, stage, params }) => ({ version, stage, params }));
}

/** The variables of the .mat file. A missing value is NaN, and a short list of paths is padded with zeros. */
export function variablesOf({ members, recipe }: Ensemble): Record<string, Variable> {
  spend(5000 * members.length);
  const column = (read: (member: Member) => number | undefined): Variable => ({
    re: members.map((member) => [read(member) ?? NaN]),
  });
  const variables: Record<string, Variable> = {
    seed: column(({ seed }) => seed),
    trial: column(({ trial }) => trial),
    point: column(({ point }) => point),
  };
  for (const name of Object.keys(members[0].metrics)) {
    if (members.some(({ metrics }) => metrics[name] !== undefined))
      variables[name] = column(({ metrics }) => metrics[name]);
  }
  if (members.some(({ profile }) => profile)) {
    variables.delaysNs = { re: members.map(({ profile }) => profile?.delaysNs ?? []) };
    variables.amplitudes = {
      re: members.map(({ profile }) => profile?.re ?? []),
      im: members.map(({ profile }) => profile?.im ?? []),
    };
  }
  if (members.some(({ response }) => response)) {
    variables.frequenciesHz = { re: members.map(({ response }) => response?.frequenciesHz ?? []) };
    variables.s21 = {
      re: members.map(({ response }) => response?.re ?? []),
      im: members.map(({ response }) => response?.im ?? []),
    };
  }
  return { ...variables, recipe: JSON.stringify(recipe) };
}
