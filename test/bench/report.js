const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

const write = (value) =>
  typeof value === "number"
    ? Math.abs(value) >= 1000
      ? Math.round(value).toLocaleString("en")
      : String(Number(value.toPrecision(3)))
    : value;

function table(title, header, rows) {
  const lines = [header, ...rows].map((row) => row.map(write));
  const widths = header.map((_, i) => Math.max(...lines.map((line) => line[i].length)));
  console.log(
    `\n${title}\n${lines.map((line) => line.map((cell, i) => (i ? cell.padStart(widths[i]) : cell.padEnd(widths[i]))).join("  ")).join("\n")}`,
  );
}

/** Rows of [what, value, ">=" or "<", target]. A value that is missing has no verdict. */
function targets(title, rows) {
  const judge = ([what, value, relation, target]) =>
    Number.isFinite(value)
      ? [
          what,
          value,
          `${relation} ${write(target)}`,
          (relation === "<" ? value < target : value >= target) ? "met" : "MISSED",
        ]
      : [what, "missing", `${relation} ${write(target)}`, ""];
  table(title, ["", "measured", "target", ""], rows.map(judge));
}

module.exports = { median, table, targets };
