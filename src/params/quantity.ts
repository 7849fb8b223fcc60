import { WbanError, quote } from "../base/errors";
import { type Unit, unitRule } from "./units";

const QUANTITY = /^([+-]?) ?(\d[\d., ]*|[.,]\d+)(?:e([+-]?\d+))? ?([^\d]*)$/;
const SPACED_THOUSANDS = /^\d{1,3}( \d{3})+([.,]\d+)?$/;
const COMMA_THOUSANDS = /^[1-9]\d{0,2}((,\d{3}){2,}|(,\d{3})+\.\d+)$/;
const AMBIGUOUS_COMMA = /^[1-9]\d{0,2},\d{3}$/;

/** Converts text to lower case, with one kind of space, one kind of minus sign and no full-width characters. */
export function tidy(typed: string): string {
  return typed
    .replace(/[\uff01-\uff5e]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - 0xfee0))
    .toLowerCase()
    .replace(/[\u2212\u2010-\u2015]/g, "-")
    .replace(/\s+/g, " ")
    .trim();
}

function plainDigits(digits: string): string {
  if (COMMA_THOUSANDS.test(digits)) return digits.replaceAll(",", "");
  return (SPACED_THOUSANDS.test(digits) ? digits.replaceAll(" ", "") : digits).replace(",", ".");
}

/** Reads a number as people write it, and converts it to `unit`. `name` opens any error. */
export function parseQuantity(name: string, value: unknown, unit: Unit | undefined): number {
  if (typeof value === "number" && Number.isFinite(value)) return value + 0;
  const rule = unitRule(unit);
  const match = typeof value === "string" && value.length < 200 ? QUANTITY.exec(tidy(value)) : null;
  if (match) {
    const [, sign, spacedDigits, exponent = "0", suffix] = match;
    const digits = spacedDigits.trim();
    if (AMBIGUOUS_COMMA.test(digits)) {
      const [thousands, decimal] = [digits.replace(",", ""), Number(digits.replace(",", "."))];
      const rest =
        `${exponent === "0" ? "" : `e${exponent}`} ${suffix && String(value).trim().slice(-suffix.length)}`.trimEnd();
      const readings = [thousands, decimal].map((reading) => `${sign}${reading}${rest}`);
      throw new WbanError(`${name}: ${quote(value)} is ambiguous. Type ${readings.join(" or ")}.`);
    }
    const conversion = suffix === "" ? 0 : Object.hasOwn(rule.suffixes, suffix) ? rule.suffixes[suffix] : NaN;
    // Shifting the exponent in the text keeps "0.3 m" at exactly 300 mm.
    const shift = typeof conversion === "number" ? conversion : 0;
    const read = Number(`${sign}${plainDigits(digits)}e${Number(exponent) + shift}`);
    const result = typeof conversion === "number" ? read : conversion(read);
    if (Number.isFinite(result)) return result + 0;
  }
  throw new WbanError(`${name}: ${quote(value)} is not ${rule.noun}. ${rule.remedy}`);
}
