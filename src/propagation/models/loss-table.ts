// A user's own losses between sites of the body.
import { quote, WbanError } from "../../base/errors";
import { meanOf } from "../../base/lists";
import { memoize } from "../../base/memo";
import { doubt, type Note } from "../../base/notes";
import { parseChoice } from "../../params/choices";
import { parseQuantity } from "../../params/quantity";
import { SITES, type Site } from "../body/sites";
import { sitePair } from "./path-gain-table";

export interface Loss {
  readonly from: Site;
  readonly to: Site;
  readonly lossDb: number;
}

const EXAMPLE = '"chest, right-hip, 58"';
const MOST_DB = 250;

export const parseSite = (owner: string, text: string): Site => parseChoice(owner, SITES, text) as Site;

/** The cells of a line, without any remarks after its loss. A comma in a number is decimal, unless the line is plain CSV. */
function cellsOf(line: string): string[] {
  const decimalComma = /[a-z],[a-z\d]/i.test(line) && !/[;\t]/.test(line) ? /(?<="\d+),(?=\d+")/g : /(?<=\d),(?=\d)/g;
  const cells = line
    .replace(decimalComma, ".")
    .replaceAll('"', "")
    .replace(/^[,;\s]+|[,;\s]+$/g, "")
    .split(/[,;]|\t+(?=\D)|\t/)
    .map((cell) => cell.trim());
  if (cells[0] === "") return [];
  if (cells.length === 1) return cells[0].split(/\s+(?!db$)/i);
  return cells.slice(3).some((cell) => /^-?\d/.test(cell)) ? cells : cells.slice(0, 3);
}

function lossIn([from, to, loss]: readonly string[], owner: string): Loss {
  if (/^-?\d/.test(from))
    throw new WbanError(
      `${owner}: ${quote(from)} stands where a site should. Keep only one number on a line, the loss.`,
    );
  if (!loss) throw new WbanError(`${owner}: it needs two sites and a loss in dB, such as ${EXAMPLE}.`);
  const found = { from: parseSite(owner, from), to: parseSite(owner, to), lossDb: parseQuantity(owner, loss, "dB") };
  if (found.from === found.to) throw new WbanError(`${owner}: both sites are ${SITES[found.to]}. Name two sites.`);
  if (found.lossDb >= 0 && found.lossDb <= MOST_DB) return found;
  throw new WbanError(
    `${owner}: ${quote(loss)} is not a loss. Leave out any minus sign, and keep it within 0 to ${MOST_DB} dB.`,
  );
}

/** Reads typed lines of two sites and a loss. It skips a line of titles, and comments after #. */
export const parseLosses = memoize((text: string): Loss[] => {
  const losses = text.split(/\r\n|[\r\n]/).flatMap((line, index) => {
    const cells = cellsOf(line.split("#")[0]);
    if (/^(from|tx|site|transmitter|sensor|sep=)/i.test(cells[0] ?? "") && !/^\d/.test(cells[2] ?? "")) return [];
    // An environment variable or a command line has no line breaks, so a line may hold several losses.
    return Array.from({ length: Math.ceil(cells.length / 3) }, (_, nth) =>
      lossIn(cells.slice(3 * nth), `losses: line ${index + 1}`),
    );
  });
  if (losses.length > 0) return losses;
  throw new WbanError(`losses: the table is empty. Type a line for each pair of sites, such as ${EXAMPLE}.`);
});

/** The loss between two sites, which is the same both ways. Undefined if the table lacks the pair. */
export function lossBetween(
  losses: readonly Loss[],
  tx: Site,
  rx: Site,
): { lossDb: number; notes: Note[] } | undefined {
  const given = losses.flatMap(({ from, to, lossDb }) => (sitePair(from, to) === sitePair(tx, rx) ? lossDb : []));
  if (given.length === 0) return undefined;
  if (given.every((lossDb) => lossDb === given[0])) return { lossDb: given[0], notes: [] };
  const [one, other] = [SITES[tx], SITES[rx]].sort();
  const sentence = `The losses between ${one} and ${other} differ: ${given.join(" and ")} dB. A link is the same both ways, so their mean is used.`;
  return { lossDb: meanOf(given), notes: [doubt(sentence)] };
}
