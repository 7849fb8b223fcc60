import { WbanError } from "../base/errors";

const AS_CSV = "Save the measurement as CSV or Touchstone.";
const UNPACK = "Unpack it first.";

/** Formats that are not read: a pattern for the first bytes (as Latin-1), the format's name, and the remedy. */
const KINDS: readonly (readonly [RegExp, string, string])[] = [
  [/^MATLAB \d\.\d MAT-file/, "a MATLAB file", "Save its table as CSV, with writetable or writematrix."],
  [/^.HDF\r\n/, "an HDF5 file", AS_CSV],
  [/^.NUMPY/, "a NumPy array", "Save it as CSV, with numpy.savetxt."],
  [/^PAR1/, "a Parquet table", AS_CSV],
  [/^SQLite format 3/, "an SQLite database", AS_CSV],
  [/^TDSm/, "a LabVIEW TDMS file", AS_CSV],
  [/^RIFF.{4}WAVE/s, "a WAV recording", "Convert it to SigMF."],
  [/^%PDF-/, "a PDF document", AS_CSV],
  [/^(.PNG\r\n|\xff\xd8\xff|GIF8[79]a)/, "a picture", AS_CSV],
  [/^\xd0\xcf.\xe0/, "an old Excel workbook (xls), or is locked by a password", "Save it as xlsx or CSV."],
  [/^.7zXZ/, "compressed with xz", "Unpack it first, or compress it with gzip or zip."],
  [/^BZh\d1AY/, "compressed with bzip2", UNPACK],
  [/^(7z\xbc\xaf|Rar!)/, "a 7z or RAR archive", UNPACK],
];

const ZIP_KINDS: readonly (readonly [RegExp, string, string])[] = [
  [/\.npy$/, "a NumPy archive (npz)", "Save its array as CSV, with numpy.savetxt."],
  [/^content\.xml$/, "an OpenDocument file", "Save it as xlsx or CSV."],
  [/^(word|ppt)\//, "a Word or PowerPoint document", AS_CSV],
];

const refusal = ([, kind, remedy]: readonly [unknown, string, string]): WbanError =>
  new WbanError(`The file is ${kind}, which is not read. ${remedy}`);

export const headOf = (content: string | Uint8Array, length = 512): string =>
  typeof content === "string" ? content.slice(0, length) : String.fromCharCode(...content.subarray(0, length));

/** Refuses a file whose first bytes show a format that is not read, such as HDF5 or PDF. */
export function refuseKnownBinary(content: string | Uint8Array): void {
  const head = headOf(content);
  const kind = KINDS.find(([mark]) => mark.test(head));
  if (kind) throw refusal(kind);
}

/** Refuses text in which over one character in twenty is a control character. */
export function refuseOtherBinary(text: string): void {
  const top = [...text.slice(0, 4096)];
  if (top.filter((character) => character < "\t" || (character > "\r" && character < " ")).length <= top.length / 20)
    return;
  throw refusal([undefined, "binary, of an unknown kind", `${AS_CSV} Raw samples need their SigMF metadata.`]);
}

/** The refusal of a zip archive that is neither a workbook nor a recording. */
export const zipRefusal = (names: readonly string[]): WbanError =>
  refusal(
    ZIP_KINDS.find(([mark]) => names.some((name) => mark.test(name))) ?? [
      undefined,
      "a zip archive of neither a workbook nor a SigMF recording",
      UNPACK,
    ],
  );
