export type Conditions = Readonly<Record<string, string | undefined>>;

/** One row of a model's table: it holds where every named condition has the given value. */
export interface Variant {
  readonly where: Conditions;
}

export const matches = ({ where }: Variant, wanted: Conditions): boolean =>
  Object.entries(where).every(([name, value]) => wanted[name] === value);

/** When no row matches `wanted`: the conditions in which the nearest rows differ, and the values that would match. */
export function nearestVariants(rows: readonly Variant[], wanted: Conditions): [name: string, values: string[]][] {
  const differences = rows.map(({ where }) => Object.entries(where).filter(([name, value]) => wanted[name] !== value));
  // Later nodes follow the band, so a change of band costs more than any other change.
  const cost = (changes: readonly unknown[][]): number =>
    changes.length + (changes.some(([name]) => name === "band") ? 100 : 0);
  const [nearest] = differences.toSorted((a, b) => cost(a) - cost(b));
  if (nearest.length > 1) return nearest.map(([name, value]) => [name, [String(value)]]);
  const [[name]] = nearest;
  const alike = differences.filter((changes) => changes.length === 1 && changes[0][0] === name);
  return [[name, alike.map(([[, value]]) => String(value))]];
}

/** The names of the models with a row that passes a test. A dialog uses them to decide when to show a field. */
export const modelsWith = <Row extends Variant>(
  models: Readonly<Record<string, { rows: readonly Row[] }>>,
  test: (row: Row) => boolean,
): string[] => Object.keys(models).filter((name) => models[name].rows.some(test));
