/** Files for the readers' tests, made here. */
const { strToU8, zipSync } = require("fflate");
const seedrandom = require("seedrandom");

/** An xlsx workbook from {sheet name: rows}. `extra` adds or replaces parts. */
function workbook(sheets, extra = {}) {
  const main = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
  const relation = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const cell = (value, at) =>
    typeof value === "number"
      ? `<c r="${at}"><v>${value}</v></c>`
      : `<c r="${at}" t="inlineStr"><is><t>${value}</t></is></c>`;
  const row = (cells, i) =>
    `<row r="${i + 1}">${cells.map((value, j) => cell(value, `${String.fromCharCode(65 + j)}${i + 1}`)).join("")}</row>`;
  const each = (write) =>
    Object.keys(sheets)
      .map((name, i) => write(name, i + 1))
      .join("");
  const type = (part, kind) =>
    `<Override PartName="/xl/${part}.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${kind}+xml"/>`;
  const parts = {
    "[Content_Types].xml": `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">${type("workbook", "sheet.main")}${each((_, n) => type(`worksheets/sheet${n}`, "worksheet"))}</Types>`,
    "xl/workbook.xml": `<workbook ${main} xmlns:r="${relation}"><sheets>${each((name, n) => `<sheet name="${name}" sheetId="${n}" r:id="r${n}"/>`)}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${each((_, n) => `<Relationship Id="r${n}" Type="${relation}/worksheet" Target="worksheets/sheet${n}.xml"/>`)}</Relationships>`,
    ...Object.fromEntries(
      Object.values(sheets).map((rows, i) => [
        `xl/worksheets/sheet${i + 1}.xml`,
        `<worksheet ${main}><sheetData>${rows.map(row).join("")}</sheetData></worksheet>`,
      ]),
    ),
    ...extra,
  };
  return Buffer.from(zipSync(Object.fromEntries(Object.entries(parts).map(([name, text]) => [name, strToU8(text)]))));
}

/** A two-port sweep of paths given as [delay in ns, real amplitude]. `shape` multiplies it at each frequency. */
function sweepFile(paths, points = 801, [lowGhz, highGhz] = [3.1, 5.1], shape = () => 1) {
  const lines = Array.from({ length: points }, (_, k) => {
    const gigahertz = lowGhz + ((highGhz - lowGhz) * k) / (points - 1);
    const part = (wave) =>
      shape(gigahertz) *
      paths.reduce((total, [delay, amplitude]) => total + amplitude * wave(-2 * Math.PI * gigahertz * delay), 0);
    return `${gigahertz} 0 0 ${part(Math.cos)} ${part(Math.sin)} 0 0 0 0`;
  });
  return `# GHz S RI R 50\n${lines.join("\n")}\n`;
}

/** A table of paths given as [delay in ns, gain in dB, phase in degrees]. */
const pathsFile = (paths) =>
  [["delay (ns)", "gain (dB)", "phase (deg)"].slice(0, paths[0].length), ...paths].map((row) => row.join()).join("\n");

/** A dense sweep of a room with 400 paths, which is the most work that a file of its length can make. */
function denseSweepFile(points) {
  const random = seedrandom("room");
  return sweepFile(
    Array.from({ length: 400 }, (_, path) => [
      2 + path + random() / 2,
      (random() - 0.5) * 1e-3 * Math.exp(-path / 150),
    ]),
    points,
  );
}

/** The ways in which programs save one text. */
const ENCODINGS = {
  "UTF-8": (text) => Buffer.from(text),
  "UTF-8 with a mark": (text) => Buffer.from(`\uFEFF${text}`),
  "UTF-16": (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
  "UTF-16, big end first": (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
  "UTF-16 with no mark": (text) => Buffer.from(text, "utf16le"),
  "Windows-1252": (text) => Buffer.from(text, "latin1"),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "upper case": (text) => text.toUpperCase(),
  "empty lines": (text) => `\n${text.replaceAll("\n", "\n\n")}`,
};

module.exports = { pathsFile, ENCODINGS, denseSweepFile, sweepFile, workbook };
