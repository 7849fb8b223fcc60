/** A table of rows, as spreadsheets save it again. */
const Papa = require("papaparse");
const XLSX = require("@e965/xlsx");

/** A CSV's cells as a spreadsheet holds them: numbers, switches and text. */
const sheetOf = (csv) => Papa.parse(String(csv), { dynamicTyping: true, skipEmptyLines: true }).data;

/** The text of a sheet in a locale, with thousands marks and every digit. `switches` are its words for false and true. */
function saved(sheet, locale = "en", delimiter = ",", switches = ["FALSE", "TRUE"]) {
  const { format } = new Intl.NumberFormat(locale, { maximumSignificantDigits: 21 });
  const text = (cell) => (typeof cell === "number" ? format(cell) : typeof cell === "boolean" ? switches[+cell] : cell);
  return Papa.unparse(
    sheet.map((cells) => cells.map(text)),
    { delimiter },
  );
}

/** An xlsx workbook from {sheet name: rows}, which may hold switches and dates. */
function xlsx(sheets) {
  const book = XLSX.utils.book_new();
  for (const [name, rows] of Object.entries(sheets))
    XLSX.utils.book_append_sheet(book, XLSX.utils.aoa_to_sheet(rows), name);
  return XLSX.write(book, { type: "buffer", bookType: "xlsx" });
}

module.exports = { saved, sheetOf, xlsx };
