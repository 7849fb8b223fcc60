import { sentencesIn } from "../../src/base/notes";
import { checkFormat } from "../../src/base/version";
import { applies, followsAnother, type Fields, type Params } from "../../src/params/fields";
import { paramsName } from "../../src/params/names";
import { checkNames, parseField, parseParams } from "../../src/params/parse";
import { namesMeant, SET_BY_COMMAND, unusedAmong } from "../../src/params/unused";
import { CATALOG } from "../../src/link/registry";
import type { Definition } from "./definition";
import type { Message } from "./messages/message";

type Values = Readonly<Record<string, unknown>>;

/** The names that msg.params may hold. */
const OWNERS = [...Object.keys(CATALOG), "sweep", "monteCarlo", "statistics", "plot", "control", "fit", "export"];

const NONE: Values = Object.freeze({});

function sameValues(a: Values, b: Values): boolean {
  const names = Object.keys(a);
  return (
    names.length === Object.keys(b).length && names.every((name) => a[name] === b[name] && typeof a[name] !== "object")
  );
}

interface Settled<F extends Fields> {
  readonly overrides: Values;
  readonly params: Params<F>;
  readonly unused: readonly string[];
}

/** Combines a node's saved fields with the values that each message overrides in msg.params. */
export class NodeSettings<F extends Fields> {
  private readonly name: string;
  private latest: Settled<F> | undefined;

  constructor(
    private readonly definition: Definition<F>,
    private readonly saved: Values,
  ) {
    this.name = paramsName(definition.type);
  }

  private get isFixed(): boolean {
    const { fixed } = this.definition.fields as Partial<Fields>;
    return fixed !== undefined && parseField("fixed", fixed, this.saved.fixed ?? false) === true;
  }

  /** The fields that a message sets for this node. */
  overridesIn(msg: Message): Values {
    if (msg.params === undefined) return NONE;
    checkNames("msg.params", msg.params, OWNERS);
    const overrides = msg.params[this.name];
    if (overrides === undefined || this.isFixed) return NONE;
    checkNames(`msg.params.${this.name}`, overrides, Object.keys(this.definition.fields));
    return overrides;
  }

  /** Equal overrides return the very same object, because the stages' caches compare parameters by identity. */
  paramsFor(msg: Message = {}): Params<F> {
    return this.settle(msg).params;
  }

  /** The doubts about settings that have no effect for this message. */
  unusedFor(msg: Message): readonly string[] {
    return this.settle(msg).unused;
  }

  private settle(msg: Message): Settled<F> {
    const { saved, definition, latest } = this;
    const { fields } = definition;
    const overrides = this.overridesIn(msg);
    if (latest && (overrides === latest.overrides || sameValues(overrides, latest.overrides))) return latest;
    checkFormat(`This ${definition.title} node`, saved.formatVersion);
    const overridden = Object.keys(overrides).filter((name) => overrides[name] !== undefined);
    const given = { ...saved };
    for (const [name, field] of Object.entries(fields)) if (followsAnother(field, saved[name])) given[name] = undefined;
    for (const name of overridden) given[name] = parseField(name, fields[name], overrides[name]);
    const params = parseParams(fields, given);

    // A saved field raises no doubt if it applies in the saved mode, even when a message switches to another mode.
    const asSaved = {
      ...params,
      ...Object.fromEntries(overridden.map((name) => [name, saved[name] ?? fields[name].default])),
    };
    const meant = [
      ...namesMeant(fields, saved, params, saved.formatVersion !== undefined),
      ...sentencesIn(saved[SET_BY_COMMAND]),
    ];
    const names = [
      ...overridden,
      ...meant.filter((name) => Object.hasOwn(fields, name) && !applies(fields, name, asSaved)),
    ];
    const unused = unusedAmong(this.name, fields, names, params);
    return (this.latest = { overrides: overrides === NONE ? NONE : { ...overrides }, params, unused });
  }
}
