import { messageOf } from "../../src/base/errors";
import { keysOf } from "../../src/base/objects";
import type { Preview, PreviewColumn } from "../../src/charts/preview";
import { groupOf, isLevelRole, ROLES, unitsOf } from "../../src/formats/table/roles";
import { IMPORT_FIELDS } from "../../src/measurement/import-fields";
import type { Dialog } from "../editor/extension";
import { pictureUrl } from "../editor/pictures";
import { element, smallButton } from "../editor/red";
import { oneAtATime, write } from "../editor/requests";
import { inPlainWords } from "../../src/params/words";
import { PREVIEW_ROUTE } from "./fields";

const PICTURE = { width: 440, height: 190 };
const PAUSE_MS = 150;
/** A refusal's sentence that proposes entries of `columns`. */
const ADVICE = /Open the import node and choose[^"]*"([^"]*)"\./;

function listOf(options: readonly (readonly [string, string])[], value: string, label: string): JQuery {
  return element("select")
    .attr("aria-label", label)
    .append(options.map(([option, text]) => element("option", "", text).val(option)))
    .val(value);
}

/** An entry for `columns`. It uses the column's title, which suits later files too, unless the title is ambiguous. */
function entryOf({ number, title, role, unit }: PreviewColumn, all: readonly PreviewColumn[]): string {
  const plain =
    /^[^,;="]+$/.test(title) &&
    !/^(\d+|row)$/i.test(title) &&
    all.filter((one) => one.title.toLowerCase() === title.toLowerCase()).length === 1;
  return `${plain ? title : number}=${role}${unit ? ` ${unit}` : ""}`;
}

/** Whether `role` conflicts with an existing entry of `columns`. With `repeats`, several columns may hold a level. */
function displaces(role: string, entry: string, repeats: boolean): boolean {
  const other = /=\s*(\w+)/.exec(entry)?.[1] ?? "";
  if (repeats && role === other && isLevelRole(role)) return false;
  const isPart = (one: string): boolean => one === "re" || one === "im";
  return (
    role !== "ignore" && (role === other || (groupOf(role) === groupOf(other) && !(isPart(role) && isPart(other))))
  );
}

function tableOf(columns: readonly PreviewColumn[], choose: (column: PreviewColumn) => void): JQuery {
  const row = (tag: "th" | "td", content: (column: PreviewColumn) => JQuery): JQuery =>
    element("tr").append(
      columns.map((column) => element(tag, column.role === "ignore" ? "" : "wban-used").append(content(column))),
    );
  const text = (value: string): JQuery => element("span", "", value).attr("title", value);
  function lists(column: PreviewColumn): JQuery {
    const { number, role, unit = "" } = column;
    const roles = listOf(
      keysOf(ROLES).map((one) => [one, ROLES[one].label] as const),
      role,
      `Role of column ${number}`,
    );
    const units = listOf(
      [["", "unit?"], ...unitsOf(role).map((one) => [one, one] as const)],
      unit,
      `Unit of column ${number}`,
    );
    roles.on("change", () => choose({ ...column, role: roles.val() as typeof role, unit: undefined }));
    units.on("change", () => choose({ ...column, unit: String(units.val()) }));
    return element("div").append(roles, unitsOf(role).length ? units : []);
  }
  const rows = columns[0].cells.map((_, i) => row("td", ({ cells }) => text(cells[i])));
  return element("div", "wban-columns").append(
    element("table").append(
      row("td", lists),
      row("th", ({ title, number }) => text(title || `column ${number}`)),
      ...rows,
    ),
  );
}

/** Shows, under the file field, how the file is read with the dialog's settings. */
export function showPreview(dialog: Dialog): void {
  const box = element("div", "wban-reading").insertAfter(dialog.row("file"));
  const inWords = (text: string): string => inPlainWords(text, dialog.catalog, IMPORT_FIELDS);

  function add(entries: string): void {
    const input = dialog.input("columns");
    input.val([String(input.val()).trim(), entries].filter(Boolean).join(", ")).trigger("change");
  }

  function show({ caption, columns, chart, doubts, problem }: Preview): void {
    function choose(column: PreviewColumn): void {
      const entries = String(dialog.input("columns").val()).split(/[,;\n]/);
      const name = entryOf(column, columns).split("=")[0];
      const repeats = columns.some(({ role }) => role === "distance");
      const others = entries
        .map((entry, place) => (entry.includes("=") || !entry.trim() ? entry.trim() : `${place + 1}=${entry.trim()}`))
        .filter(
          (entry) =>
            entry &&
            ![name, String(column.number)].includes(entry.split("=")[0].trim()) &&
            !displaces(column.role, entry, repeats),
        );
      dialog
        .input("columns")
        .val([...others, entryOf(column, columns)].join(", "))
        .trigger("change");
    }
    const advice = ADVICE.exec(problem ?? "")?.[1];
    const scrolled = box.find(".wban-columns").scrollLeft();
    const focused = box.find("select:focus").attr("aria-label");
    box.empty().append(
      element("div", "wban-note", caption),
      columns.length ? tableOf(columns, choose) : [],
      element("div", "wban-problem", problem && inWords(problem.replace(ADVICE, "Choose in the lists above."))),
      advice ? smallButton(`Try ${advice}`, () => add(advice)) : [],
      chart ? element("img", "wban-preview").attr({ src: pictureUrl(chart, PICTURE), alt: chart.title }) : [],
      doubts.map((doubt) => element("div", "wban-note wban-doubt", inWords(doubt))),
    );
    const firstUsed = box.find(".wban-used").last().position() as JQuery.Coordinates | undefined;
    box.find(".wban-columns").scrollLeft(scrolled ?? Math.max(0, (firstUsed?.left ?? 0) - 300));
    if (focused) box.find(`select[aria-label="${focused}"]`).trigger("focus");
  }

  let [shown, timer] = ["", 0];
  const ask = oneAtATime(async () => {
    try {
      const address = { type: PREVIEW_ROUTE, id: dialog.node.id };
      const preview = await write<Partial<Preview>>(address, "preview", dialog.params());
      if (preview.columns) show(preview as Preview);
      else box.empty();
    } catch (error) {
      box.empty().append(element("div", "wban-note", `No preview. ${messageOf(error)}`));
    }
  });
  dialog.onChange(() => {
    const wanted = JSON.stringify(dialog.params());
    if (wanted === shown) return;
    shown = wanted;
    clearTimeout(timer);
    timer = window.setTimeout(ask, PAUSE_MS);
  });
}
