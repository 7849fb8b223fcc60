import { quote, WbanError } from "../../base/errors";
import { keysOf } from "../../base/objects";
import { tidy } from "../../params/quantity";
import { groupOf, isKeyRole, ROLES, ROW_NUMBER, unitsOf, type Column, type Role } from "./roles";
import { unitNamed } from "./units";
import { listed } from "./wording";

// The `columns` setting: "1=distance cm, RSSI=rssi", or the roles alone in the order of the columns.

type Choice = Pick<Column, "unit" | "step"> & { readonly role: Role };

function refuse(problem: string): never {
  throw new WbanError(`columns: ${problem}`);
}

/** Parses a role: "distance", "distance (cm)", or "time 20 ms" for a counter whose step is 20 ms. */
function choiceIn(text: string): Choice | undefined {
  const [, word = "", step, typed] =
    /^([a-z]+|-)(?: ([\d.]+(?:e-?\d+)?))? ?(\S+)?$/.exec(tidy(text.replace(/[()[\]]/g, " "))) ?? [];
  const role = word === "-" ? "ignore" : keysOf(ROLES).find((one) => one.toLowerCase() === word);
  if (!role) return undefined;
  const unit = typed && unitNamed(typed);
  if (typed && !unitsOf(role).includes(unit ?? ""))
    refuse(
      `${quote(typed)} is not a unit of ${role}. ${unitsOf(role).length ? `Use ${unitsOf(role).join(", ")}.` : "Give none."}`,
    );
  if (step && !(isKeyRole(role) && unit && Number(step) > 0 && Number(step) < 1e12))
    refuse(`${quote(text.trim())} is no step. Give one like "time 20 ms".`);
  return { role, unit, step: step ? Number(step) : undefined };
}

function indexOf(name: string, columns: readonly Column[]): number {
  const bare = tidy(name).replace(/^"|"$/g, "");
  if (/^\d+$/.test(bare) && Number(bare) >= 1 && Number(bare) <= columns.length) return Number(bare) - 1;
  const found = columns.filter(({ title }) => tidy(title) === bare);
  if (found.length === 1) return found[0].index;
  if (bare === "row") return ROW_NUMBER;
  const titles = listed(columns.map(({ title }) => title).filter(Boolean));
  return refuse(
    `${quote(name.trim())} is not one column of this table. Give a number from 1 to ${columns.length}${titles && `, or a title: ${titles}`}.`,
  );
}

/** The indices of a range of columns such as "2-4". */
function rangeOf(name: string, columns: readonly Column[]): number[] | undefined {
  const [from, to] = /^(\d+) ?- ?(\d+)$/.exec(tidy(name))?.slice(1).map(Number) ?? [0, 0];
  const isRange = from >= 1 && from < to && to <= columns.length && !columns.some(({ title }) => title === name.trim());
  return isRange ? Array.from({ length: to - from + 1 }, (_, i) => from - 1 + i) : undefined;
}

/** The role that the setting gives to each column that it names, by the column's index. */
export function choicesIn(setting: string, columns: readonly Column[]): Map<number, Choice> {
  const choices = new Map<number, Choice>();
  for (const [place, entry] of setting.split(/[,;\n]/).entries()) {
    if (entry.trim() === "") continue;
    const at = entry.lastIndexOf("=");
    const [left, right] = [at < 0 ? String(place + 1) : entry.slice(0, at), entry.slice(at + 1)];
    const [name, choice] = choiceIn(right) ? [left, choiceIn(right)] : [right, choiceIn(left)];
    if (!choice)
      refuse(
        `${quote(entry.trim())} names no role. Write the like of "1=distance cm, 2=loss", with ${keysOf(ROLES).join(", ")}.`,
      );
    for (const index of rangeOf(name, columns) ?? [indexOf(name, columns)]) choices.set(index, choice);
  }
  return choices;
}

/** Applies the setting to the columns that were guessed from the titles. */
export function withChoices(guessed: readonly Column[], setting: string): Column[] {
  const choices = choicesIn(setting, guessed);
  const roles = [...new Set([...choices.values()].map(({ role }) => role))];
  const rowNumber: Column[] = choices.has(ROW_NUMBER)
    ? [{ index: ROW_NUMBER, title: "", role: "ignore", rank: 0 }]
    : [];
  const completes = (role: Column["role"]): boolean =>
    (role === "re" && roles.includes("im") !== roles.includes("re")) ||
    (role === "im" && roles.includes("re") !== roles.includes("im"));
  return [...guessed, ...rowNumber].map((column): Column => {
    const choice = choices.get(column.index);
    if (choice) {
      const kept = unitsOf(choice.role).includes(column.unit ?? "") ? column.unit : undefined;
      return { ...column, ...choice, unit: choice.unit ?? kept, rank: 2, chosen: true };
    }
    const displaced =
      roles.some((role) => groupOf(role) === groupOf(column.role)) &&
      !(completes(column.role) && !roles.includes(column.role as Role));
    return displaced ? { ...column, role: "ignore" } : column;
  });
}
