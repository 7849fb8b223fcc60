/** Two ESLint rules that hold the order of docs/architecture.md. Imports of types count like any other. */
import { existsSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import typescript from "typescript";

const ROOT = join(import.meta.dirname, "..", "..");

/** A network's fields and the constants behind them are plain data. Sweeps and dialogs need them, so they lie low. */
const NETWORK_SETTINGS = "src/network/**/{fields,values}.ts";

/** From the bottom up. A folder may import from those on earlier lines only. */
export const LAYERS = [
  ["src/base"],
  ["src/platform", "src/vendor"],
  ["src/params", "src/random"],
  ["src/dsp"],
  ["src/propagation"],
  ["src/phy"],
  [NETWORK_SETTINGS],
  ["src/link/channel"],
  ["src/measurement"],
  ["src/link"],
  ["src/experiment/statistics"],
  ["src/analytic"],
  ["src/experiment"],
  ["src/cluster"],
  ["src/network"],
  ["src/formats", "src/flow"],
  ["src/results"],
  ["src/charts"],
  ["src/report"],
  ["src/tasks"],
  ["src/cli", "src/index.ts", "nodes"],
];

const nameOf = (file) => relative(ROOT, file).replaceAll(sep, "/");

/** The entry of LAYERS that a file belongs to. A folder's own entry lies below that of its parent. */
function folderOf(file) {
  const name = nameOf(file);
  if (/^src\/network\/.*\b(fields|values)\.ts$/.test(name)) return NETWORK_SETTINGS;
  return LAYERS.flat().find((folder) => `${name}/`.startsWith(`${folder}/`));
}

const levelOf = (folder) => LAYERS.findIndex((layer) => layer.includes(folder));

/** The files of this project that a source text imports, each with its place in the text. */
function importsOf(file, text) {
  return typescript
    .preProcessFile(text, true, true)
    .importedFiles.filter(({ fileName }) => fileName.startsWith("."))
    .map(({ fileName, pos }) => {
      const stem = resolve(dirname(file), fileName.replace(/\.js$/, ""));
      return { target: existsSync(join(stem, "index.ts")) ? join(stem, "index.ts") : `${stem}.ts`, pos };
    });
}

const read = new Map();

function targetsOf(file) {
  const text = existsSync(file) ? readFileSync(file, "utf8") : "";
  if (read.get(file)?.text !== text)
    read.set(file, { text, targets: importsOf(file, text).map(({ target }) => target) });
  return read.get(file).targets;
}

/** A chain of imports from `start` to `end`. Only one inside a folder can close, or the order is broken too. */
function wayBetween(start, end, seen = new Set()) {
  if (start === end) return [end];
  if (seen.has(start) || folderOf(start) !== folderOf(end)) return undefined;
  seen.add(start);
  for (const next of targetsOf(start)) {
    const way = wayBetween(next, end, seen);
    if (way) return [start, ...way];
  }
  return undefined;
}

const rule = (problemWith) => ({
  create: (context) => ({
    Program() {
      const { filename, sourceCode } = context;
      for (const { target, pos } of importsOf(filename, sourceCode.text)) {
        const message = problemWith(filename, target);
        if (message) context.report({ message, loc: sourceCode.getLocFromIndex(pos) });
      }
    },
  }),
});

export const rules = {
  order: rule((file, target) => {
    const [from, to] = [folderOf(file), folderOf(target)];
    if (!from || !to)
      return `${nameOf(from ? target : file)} is in no layer. Move it into one, or add its folder to LAYERS.`;
    return from !== to && levelOf(to) >= levelOf(from)
      ? `${from} may not import from ${to}, which is not below it.`
      : undefined;
  }),
  "no-circle": rule((file, target) => {
    const way = wayBetween(target, file);
    return way && `These import each other in a circle: ${way.map(nameOf).join(", ")}.`;
  }),
};
