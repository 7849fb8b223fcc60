export type Conditions = Readonly<Record<string, string | undefined>>;

/** One row of a model's table: it holds where every named condition has the given value. */
export interface Variant {
  readonly where: Conditions;
}

export const matches = ({ where }: Variant, wanted: Conditions): boolean =>
  Object.entries(where).every(([name, value]) => wanted[name] === value);

/** For `wanted` with no row: the conditions in which the nearest rows differ, each with the values that would do. */
export function nearestVariants(rows: readonly Variant[], wanted: Conditions): [name: string, values: string[]][] {
  const differences = rows.map(({ where }) => Object.entries(where).filter(([name, value]) => wanted[name] !== value));
  // Later nodes follow the band, so a row in the same band is nearer than any other.
  const cost = (changes: readonly unknown[][]): number =>
    changes.length + (changes.some(([name]) => name === "band") ? 100 : 0);
  const [nearest] = differences.toSorted((a, b) => cost(a) - cost(b));
  if (nearest.length > 1) return nearest.map(([name, value]) => [name, [String(value)]]);
  const [[name]] = nearest;
  const alike = differences.filter((changes) => changes.length === 1 && changes[0][0] === name);
  return [[name, alike.map(([[, value]]) => String(value))]];
}

/** The names of the models that have a row which passes a test: those for which a dialog shows some field. */
export const modelsWith = <Row extends Variant>(
  models: Readonly<Record<string, { rows: readonly Row[] }>>,
  test: (row: Row) => boolean,
): string[] => Object.keys(models).filter((name) => models[name].rows.some(test));
