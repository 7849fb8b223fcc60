// A saved node's settings in words, for people who cannot open its dialog.
import { refusalOf } from "../base/errors";
import { isRecord } from "../base/objects";
import { withPrefix } from "../base/units";
import { injectedBy } from "../flow/standalone/core-nodes";
import type { SavedNode } from "../flow/wiring";
import { applies, defaultOf, followsAnother, type Field, type Fields } from "../params/fields";
import { parseField } from "../params/parse";
import { unitSymbol } from "../params/units";
import { labelOf, unitOf } from "./fields";

export interface NodeSetting {
  readonly name: string;
  readonly label: string;
  readonly help?: string;
  readonly text: string;
  /** Differs whenever the value does, even where the text hides the difference. */
  readonly key: string;
}

const asText = (value: unknown): string => (typeof value === "string" ? value : (JSON.stringify(value) ?? ""));

function dataText(value: unknown): string {
  if (isRecord(value) && typeof value.base64 === "string")
    return `${asText(value.name)}, ${withPrefix(0.75 * value.base64.length, "B", 3)}`;
  if (!Array.isArray(value) || !value.every(isRecord)) return value === null ? "" : asText(value);
  const axisText = ({ param, values }: Record<string, unknown>): string => {
    const unit = unitOf(asText(param));
    return `${labelOf(asText(param))}${unit && ` (${unit})`}: ${[values].flat().map(asText).join(", ")}`;
  };
  return value.map(axisText).join("; ");
}

function fieldText(field: Field, value: unknown): string {
  if (field.kind === "number" && typeof value === "number") return `${value} ${unitSymbol(field.unit)}`.trim();
  if (field.kind === "flag") return value ? "on" : "off";
  if (field.kind === "choice" || field.kind === "choices")
    return [value]
      .flat()
      .map((option) => field.options[asText(option)] ?? asText(option))
      .join(", ");
  if (field.kind === "text" && field.offers) return labelOf(asText(value));
  return field.kind === "data" ? dataText(value) : asText(value);
}

/** The fields that apply. A value that the node would refuse is given as it was typed. */
function ownSettings(saved: SavedNode, fields: Fields): NodeSetting[] {
  const values: Record<string, unknown> = {};
  for (const [name, field] of Object.entries(fields)) {
    const given = followsAnother(field, saved[name]) ? undefined : saved[name];
    const read = (): unknown => parseField(name, field, given ?? defaultOf(field, values));
    values[name] = refusalOf(read) ? given : read();
  }
  return Object.entries(fields)
    .filter(([name]) => applies(fields, name, values))
    .map(([name, field]) => {
      const { label, help } = field;
      return { name, label, help, text: fieldText(field, values[name]), key: asText(values[name]) };
    });
}

function coreSettings(saved: SavedNode): [string, string][] {
  if (saved.type === "inject")
    return injectedBy(saved).map(({ p, v, vt }) => [`msg.${asText(p)}`, vt === "date" ? "the time" : asText(v)]);
  if (saved.type !== "switch") return [];
  const rules = [saved.rules].flat().filter(isRecord);
  return [
    ["Property", asText(saved.property)],
    ["Rules", rules.map(({ t, v, v2 }) => [t, v, v2].map(asText).join(" ").trim()).join("; ")],
    ["Stops at the first match", saved.checkall === "false" ? "on" : "off"],
  ];
}

/** `fields` are those of a WBAN node. Without them, the node is one of Node-RED's own. */
export const settingsOfNode = (saved: SavedNode, fields?: Fields): NodeSetting[] =>
  fields
    ? ownSettings(saved, fields)
    : coreSettings(saved).map(([name, text]) => ({ name, label: name, text, key: text }));

/** A node's name, or else its type as the palette has it. */
export function nodeLabel({ name, type, param }: SavedNode): string {
  if (typeof name === "string" && name) return name;
  return type === "wban-control" ? labelOf(asText(param)) : type.replace(/^wban-/, "").replaceAll("-", " ");
}
