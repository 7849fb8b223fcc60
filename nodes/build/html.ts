import type { Field } from "../../src/params/fields";
import { unitSymbol } from "../../src/params/units";
import { escapeHtml } from "../../src/vendor/markdown";
import type { Definition } from "../shared/definition";
import { describeFields } from "./describe";

const COLOURS = {
  channel: "#a9d6c2",
  radio: "#a8c8ec",
  experiment: "#f2cd8d",
  view: "#dcc0e0",
  measurement: "#cfd8a0",
  network: "#f0b8a8",
};

/** What the editor bundle supplies for every node. */
const SUPPLIED = ["defaults", "label", "labelStyle", "button", "oneditprepare", "oneditsave", "oneditcancel"];

/** Numbers are typed into text inputs: a number input would save "2,5" as 25 and erase "${VAR}". */
function inputOf(id: string, field: Field): string {
  switch (field.kind) {
    case "number":
      return `<input type="text" id="${id}" autocomplete="off"><span class="wban-unit">${unitSymbol(field.unit)}</span>`;
    case "choice": {
      const options = Object.entries(field.options).map(
        ([value, label]) => `<option value="${value}">${escapeHtml(label)}</option>`,
      );
      return `<select id="${id}">${options.join("")}</select>`;
    }
    case "choices":
      return `<input type="hidden" id="${id}">`;
    case "flag":
      return `<input type="checkbox" id="${id}">`;
    case "text":
      return field.offers
        ? `<select id="${id}"></select>`
        : `<input type="text" id="${id}" autocomplete="off"><span class="wban-unit"></span>`;
    case "data":
      return "";
  }
}

function templateOf({ group, fields, references = {}, secrets = {} }: Definition): string {
  const prefix = group === "config" ? "node-config-input-" : "node-input-";
  const row = (name: string, { label, help }: { label: string; help: string }, input: string): string =>
    `<div class="form-row wban-row" data-field="${name}" title="${escapeHtml(help)}">` +
    `<label for="${prefix}${name}">${escapeHtml(label)}</label><div class="wban-input">${input}</div>` +
    `<div class="wban-problem" role="alert"></div></div>`;
  const plain = (name: string, type: string): string =>
    `<input type="${type}" id="${prefix}${name}" autocomplete="off">`;
  return [
    row("name", { label: "Name", help: "Shown on the node, and in the legends of plots." }, plain("name", "text")),
    ...Object.entries(fields).map(([name, field]) => row(name, field, inputOf(prefix + name, field))),
    ...Object.entries(references).map(([name, reference]) => row(name, reference, plain(name, "text"))),
    ...Object.entries(secrets).map(([name, secret]) => row(name, secret, plain(name, "password"))),
    `<div class="wban-hint"></div><div class="wban-extra"></div>`,
  ].join("\n");
}

function settingsHelp(definition: Definition): string {
  const entries = describeFields(definition).map(
    ({ name, label, help }) =>
      `<dt>${escapeHtml(label)} <span class="property-type">${name}</span></dt><dd>${escapeHtml(help)}</dd>`,
  );
  return `<h3>Settings</h3><dl class="message-properties">${entries.join("")}</dl>`;
}

/** A node's editor file. The flow library finds a node only by a literal call of registerType with an object. */
export function htmlOf(definition: Definition, helpHtml: string): string {
  const { type, title, group, secrets } = definition;
  const literal =
    group === "config"
      ? {
          category: "config",
          credentials: Object.fromEntries(Object.keys(secrets ?? {}).map((name) => [name, { type: "password" }])),
        }
      : {
          category: group === "network" ? "WBAN_network" : "WBAN",
          paletteLabel: title,
          color: COLOURS[group],
          icon: `${type}.svg`,
          inputs: 1,
          outputs: 1,
        };
  const properties = [
    ...Object.entries(literal).map(([name, value]) => `${name}: ${JSON.stringify(value)}`),
    ...SUPPLIED.map((name) => `${name}: WBAN.nodes["${type}"].${name}`),
  ];
  return `<script type="text/javascript">
RED.nodes.registerType("${type}", {
  ${properties.join(",\n  ")}
});
</script>
<script type="text/html" data-template-name="${type}">
<div class="wban-form">
${templateOf(definition)}
</div>
</script>
<script type="text/html" data-help-name="${type}">
${helpHtml}${settingsHelp(definition)}
</script>
`;
}
