import { escapeHtml } from "../../src/vendor/markdown";
import { COLOURS, type Definition } from "../runtime/definition";
import { describeFields } from "./describe";
import { templateOf } from "./form";

/** What the editor bundle supplies for every node. */
const SUPPLIED = ["defaults", "label", "labelStyle", "button", "oneditprepare", "oneditsave", "oneditcancel"];

function settingsHelp(definition: Definition): string {
  const entries = describeFields(definition).map(
    ({ name, label, help }) =>
      `<dt>${escapeHtml(label)} <span class="property-type">${name}</span></dt><dd>${escapeHtml(help)}</dd>`,
  );
  return `<h3>Settings</h3><dl class="message-properties">${entries.join("")}</dl>`;
}

/**
 * A node's editor file. It may load before or after the editor bundle, so it only adds its registration to a queue, which
 * nodes/editor/main.ts serves. The flow library finds a node only by a literal call of registerType with an object.
 */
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
    ...SUPPLIED.map((name) => `${name}: supplied["${type}"].${name}`),
  ];
  return `<script type="text/javascript">
(window.wbanNodes = window.wbanNodes || []).push(function (supplied) {
  RED.nodes.registerType("${type}", {
    ${properties.join(",\n    ")}
  });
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
