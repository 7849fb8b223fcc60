import { spend } from "../base/effort";
import { checkFileSize } from "./text";

/** A MATLAB variable: a line of text, or a matrix given row by row. Short rows are padded with zeros. */
export type Variable =
  { readonly re: readonly (readonly number[])[]; readonly im?: readonly (readonly number[])[] } | string;

// The numbers of the MAT-file format, level 5: the types of data elements, the classes of arrays, and a flag.
const INT8 = 1;
const UINT16 = 4;
const INT32 = 5;
const UINT32 = 6;
const DOUBLE = 9;
const MATRIX = 14;
const CHAR_CLASS = 4;
const DOUBLE_CLASS = 6;
const COMPLEX = 0x800;

function words(...values: number[]): Buffer {
  const bytes = Buffer.alloc(4 * values.length);
  values.forEach((value, i) => bytes.writeUInt32LE(value, 4 * i));
  return bytes;
}

/** A tag and its data, padded to eight bytes. */
const element = (type: number, data: Buffer): Buffer =>
  Buffer.concat([words(type, data.length), data, Buffer.alloc(-data.length & 7)]);

function columnByColumn(rows: readonly (readonly number[])[], columns: number): Buffer {
  checkFileSize(8 * rows.length * columns, "One matrix of the .mat file");
  spend(100 * rows.length * columns);
  const bytes = Buffer.alloc(8 * rows.length * columns);
  rows.forEach((row, i) => row.forEach((value, j) => bytes.writeDoubleLE(value, 8 * (j * rows.length + i))));
  return element(DOUBLE, bytes);
}

function matrix(name: string, variable: Variable): Buffer {
  const assemble = (flags: number, rows: number, columns: number, ...parts: Buffer[]): Buffer =>
    element(
      MATRIX,
      Buffer.concat([
        element(UINT32, words(flags, 0)),
        element(INT32, words(rows, columns)),
        element(INT8, Buffer.from(name)),
        ...parts,
      ]),
    );
  if (typeof variable === "string")
    return assemble(CHAR_CLASS, 1, variable.length, element(UINT16, Buffer.from(variable, "utf16le")));
  const { re, im } = variable;
  const columns = re.reduce((most, row) => Math.max(most, row.length), 0);
  return assemble(
    DOUBLE_CLASS | (im ? COMPLEX : 0),
    re.length,
    columns,
    ...(im ? [re, im] : [re]).map((part) => columnByColumn(part, columns)),
  );
}

/** A MATLAB version 5 file. */
export function writeMat(variables: Readonly<Record<string, Variable>>, creator: string): Buffer {
  const header = Buffer.alloc(128);
  header.write(`MATLAB 5.0 MAT-file, created by ${creator}`.padEnd(116), "latin1");
  header.writeUInt16LE(0x0100, 124);
  header.write("IM", 126, "latin1");
  return Buffer.concat([header, ...Object.entries(variables).map(([name, variable]) => matrix(name, variable))]);
}
