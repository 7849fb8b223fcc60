// Node-RED's switch node, for rules that look only at the message in hand.
import { WbanError } from "../../base/errors";
import { isList, isRecord } from "../../base/objects";
import type { SavedNode } from "../wiring";
import { getterOf, type Getter, type Msg } from "./properties";

/** The operands are typed as numbers for the compiler. JavaScript compares texts too, and converts between the two. */
type Test = (value: number, first: number, second: number, ignoreCase: boolean) => boolean;

const sizeOf = (value: unknown): number | undefined =>
  typeof value === "string" || isList(value) ? value.length : isRecord(value) ? Object.keys(value).length : undefined;

const isMissing = (value: unknown): boolean => value === undefined || value === null;

/** The tests by the names under which they are saved, each with the number of its operands. */
const TESTS: Readonly<Record<string, readonly [operands: number, test: Test]>> = {
  eq: [1, (value, other) => value == other],
  neq: [1, (value, other) => value != other],
  lt: [1, (value, limit) => value < limit],
  lte: [1, (value, limit) => value <= limit],
  gt: [1, (value, limit) => value > limit],
  gte: [1, (value, limit) => value >= limit],
  btwn: [2, (value, one, other) => (one <= value && value <= other) || (other <= value && value <= one)],
  cont: [1, (value, part) => String(value).includes(String(part))],
  regex: [1, (value, pattern, _, ignoreCase) => new RegExp(String(pattern), ignoreCase ? "i" : "").test(String(value))],
  hask: [1, (value: unknown, key) => !isMissing(value) && Object.hasOwn(value as object, key)],
  true: [0, (value: unknown) => value === true],
  false: [0, (value: unknown) => value === false],
  null: [0, isMissing],
  nnull: [0, (value) => !isMissing(value)],
  empty: [0, (value) => sizeOf(value) === 0],
  nempty: [0, (value) => Boolean(sizeOf(value))],
};

/** Flows from before typed values have no type. A value that reads as a number then is one. */
const operandOf = (value: unknown, type: unknown): Getter =>
  getterOf(value, type || (Number.isNaN(Number(value)) ? "str" : "num"));

/** `anyBefore` says whether a rule has matched since the last "otherwise". */
type Rule = (value: unknown, msg: Msg, anyBefore: boolean) => boolean;

function ruleOf(saved: unknown): Rule {
  const { t: name, v, vt, v2, v2t, case: ignoreCase } = isRecord(saved) ? saved : ({} as Msg);
  if (name === "else") return (_value, _msg, anyBefore) => !anyBefore;
  if (!Object.hasOwn(TESTS, String(name))) throw new WbanError("one of its rules is not a plain comparison");
  const [count, test] = TESTS[String(name)];
  const [first, second] = [count > 0 && operandOf(v, vt), count > 1 && operandOf(v2, v2t)];
  return (value, msg) =>
    test(value as number, (first && first(msg)) as number, (second && second(msg)) as number, Boolean(ignoreCase));
}

export function switchNode({
  property,
  propertyType,
  rules,
  checkall,
  repair,
}: SavedNode): (msg: Msg) => (Msg | null)[] {
  if (repair) throw new WbanError("it recreates message sequences");
  const valueIn = getterOf(property, propertyType || "msg");
  const saved: unknown[] = Array.isArray(rules) ? rules : [];
  const all = saved.map((rule) => ({ matches: ruleOf(rule), isOtherwise: (rule as Msg).t === "else" }));
  return (msg) => {
    const value = valueIn(msg);
    const outputs: (Msg | null)[] = [];
    let anyBefore = false;
    for (const { matches, isOtherwise } of all) {
      const match = matches(value, msg, anyBefore);
      outputs.push(match ? msg : null);
      if (match && checkall === "false") break;
      anyBefore = match || (anyBefore && !isOtherwise);
    }
    return outputs;
  };
}
