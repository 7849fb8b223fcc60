import type { ImportOptions } from "../../measurement/import-fields";
import { topOf, type Table } from "./grid";
import { matrixIn } from "./matrix";
import { likeliestLevel, offerFor, offerForKey, offerForParts, offerForRepeats, ROW_DELAY, ROW_TIME } from "./offer";
import { isKeyRole, parameterName, type Column } from "./roles";
import { IN_PERCENT } from "./titles";
import { choose, joined, listed, nameOf, refuse, refusePercent } from "./wording";

/** Whether the table has the same names along its top and down its side, as a matrix of links has. */
function isLinkMatrix({ titles, rows }: Table): boolean {
  const side = topOf(rows, 4).map(({ cells }) => String(cells[0]));
  return side.length > 1 && side.every((name, i) => name === titles[i + 1]);
}

/** Whether the first row lists distances, such as "10 cm, 20 cm", with the readings under each. */
function isColumnPerDistance({ titles, rows }: Table): boolean {
  const head = titles.some(Boolean) ? titles : (topOf(rows, 5).at(0)?.cells ?? []);
  return head.filter((cell) => /^[\d.,]+ ?[cm]?m$/i.test(String(cell))).length > 1;
}

function refuseWithoutKey(table: Table, columns: readonly Column[], level: Column): never {
  const entry = matrixIn(table) ? ROW_TIME : offerForKey(table, columns, level);
  const byRow =
    level.role === "re" ? `samples 1 ns apart it is "${ROW_DELAY}"` : `readings 20 ms apart it is "${ROW_TIME}"`;
  refuse(
    `No column is a distance, frequency, delay or time to go with ${nameOf(level)}.`,
    entry.startsWith("row") ? choose(entry) : `${choose(entry)} For ${byRow}.`,
  );
}

/** The entries of `columns` for a table whose titles name no level, if its numbers suggest one. */
function entriesFor(table: Table, columns: readonly Column[], { powerDbm }: ImportOptions): string | undefined {
  const hasKey = columns.some(({ role, foreign }) => isKeyRole(role) && !foreign);
  const open = columns.filter(
    ({ foreign, role, index }) => index >= 0 && !foreign && ["ignore", "level"].includes(role),
  );
  const matrix = matrixIn(table);
  const likeliest = likeliestLevel(table, open.slice(matrix?.offset), hasKey);
  const [level, entry] = offerForParts(table, open) ?? [
    likeliest,
    likeliest && offerFor(table, likeliest, powerDbm !== "auto"),
  ];
  if (level && columns.some(({ role }) => role === "distance"))
    return offerForRepeats(table, open, powerDbm !== "auto") ?? entry;
  if (!level || hasKey) return entry;
  const others = columns.slice(0, matrix?.offset);
  return `${offerForKey(table, others, level)}, ${entry}`;
}

/** Refuses a table that has no level column, or that has the column `level` but no key. */
export function refuseUnknown(table: Table, columns: readonly Column[], options: ImportOptions, level?: Column): never {
  if (isLinkMatrix(table))
    refuse(
      "The table is a matrix of links, which is not read.",
      'Write it as a Castalia map, with a line such as "0>1:56,2:40" for each sender.',
    );
  if (isColumnPerDistance(table))
    refuse(
      "The table has a column for each distance, which is not read.",
      'Put the readings in one column, beside a column "Distance (m)".',
    );
  if (level) refuseWithoutKey(table, columns, level);

  const wanted = parameterName(options.toPort, options.fromPort);
  const foreign = columns.filter((column) => column.foreign);
  const parameters = [...new Set(foreign.flatMap(({ parameter }) => parameter ?? []))];
  if (parameters.length && !parameters.includes(wanted))
    refuse(
      `The file holds ${joined(parameters, 6)}, not the ${wanted} that toPort and fromPort ask for.`,
      `A reflection is no channel: measure ${wanted}, and export that.`,
    );
  const percent = foreign.find((column) => column.foreign === IN_PERCENT);
  const entries = entriesFor(table, columns, options);
  if (percent) refusePercent(percent);
  const known = foreign.at(0) ?? columns.find(({ role }) => ["phase", "re", "im"].includes(role));
  if (known && !entries)
    refuse(
      `${nameOf(known)} is ${known.foreign ?? "half of a value"}, not the channel, and no other column is a gain, a loss or an RSSI.`,
      `Export the transmission, such as ${wanted}. If it is there, choose its column in the import node.`,
    );

  const titles = table.titles.filter(Boolean);
  const problem = titles.length
    ? `The header, ${listed(titles)}, does not say which column is a gain, a loss or an RSSI.`
    : `The table has no header, so what its columns hold is not known.${entries?.endsWith("gain dB") && entries.includes("time") ? " For an RSSI, type “Transmit power” first." : ""}`;
  return refuse(
    problem,
    entries
      ? choose(entries)
      : "No column's numbers look like one. If it is there, open the import node and choose what the columns are.",
  );
}
