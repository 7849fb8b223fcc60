import type { ImportOptions } from "../../measurement/import-fields";
import { looksNumeric, topOf, type Table } from "./grid";
import { likeliestLevel, offerFor, offerForKey } from "./offer";
import { isKeyRole, parameterName, type Column } from "./roles";
import { choose, joined, listed, nameOf, refuse } from "./wording";

/** A table with the same names along its top and down its side. */
function isLinkMatrix({ titles, rows }: Table): boolean {
  const side = topOf(rows, 4).map(({ cells }) => String(cells[0]));
  return side.length > 1 && side.every((name, i) => name === titles[i + 1]);
}

/** A first row of lengths, over readings at each. */
function isColumnPerDistance({ titles, rows }: Table): boolean {
  const head = titles.some(Boolean) ? titles : (topOf(rows, 5).at(0)?.cells ?? []);
  return head.filter((cell) => /^[\d.,]+ ?[cm]?m$/i.test(String(cell))).length > 1;
}

function refuseWithoutKey(table: Table, columns: readonly Column[], level: Column): never {
  const { index, entry } = offerForKey(table, columns, level);
  refuse(
    `No column is a distance, a frequency, a delay or a time to go with ${nameOf(level)}.`,
    level.role === "re"
      ? `${choose(`${index + 1}=frequency GHz`)} For samples 1 ns apart it is "row=delay 1 ns".`
      : `${choose(entry)} For readings 20 ms apart it is "row=time 20 ms".`,
  );
}

/** Says why a table has no level, or with `level`, nothing for it to go along. */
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
  const key = columns.find(({ role, foreign }) => isKeyRole(role) && !foreign);
  const offered = key ? undefined : offerForKey(table, columns);
  const open = columns.filter(
    (one) => one.index !== (key ?? offered)?.index && !one.foreign && (one.role === "ignore" || one.role === "level"),
  );
  const known =
    foreign.at(0) ??
    (open.length ? undefined : columns.find(({ role }) => role === "phase" || role === "re" || role === "im"));
  if (known)
    refuse(
      `${nameOf(known)} is ${known.foreign ?? "half of a value"}, not the channel, and no other column is a gain, a loss or an RSSI.`,
      `Export the transmission, such as ${wanted}. If it is there, choose its column in the import node.`,
    );

  const titles = table.titles.filter(Boolean);
  const problem = titles.length
    ? `The header, ${listed(titles)}, does not say which column is a gain, a loss or an RSSI.`
    : "The table has no header, so what its columns hold is not known.";
  const cells = topOf(table.rows, 5).at(0)?.cells ?? [];
  const likeliest = likeliestLevel(
    table,
    open.filter(({ index }) => looksNumeric(cells[index] ?? "")),
  );
  const entries = [offered?.entry, likeliest ? offerFor(table, likeliest) : "2=gain dB"];
  return refuse(problem, choose(entries.filter(Boolean).join(", ")));
}
