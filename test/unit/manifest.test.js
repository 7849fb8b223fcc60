const assert = require("node:assert/strict");
const { existsSync, readdirSync } = require("node:fs");
const { dirname, join } = require("node:path");
const { referencePages } = require("../../dist/nodes/build/reference");
const { filesIn } = require("../../dist/src/platform/package");
const manifest = require("../../package.json");
const { EXAMPLES, example } = require("../support/examples");
const { ROOT, projectText: read } = require("../support/processes");

const NODES = Object.entries(manifest["node-red"].nodes);

describe("what the flow library checks", () => {
  it("a scoped name, the keyword, a licence and version ranges", () => {
    assert.match(manifest.name, /^@[\w-]+\/[\w-]+$/);
    assert.ok(manifest.keywords.includes("node-red") && read("LICENSE").startsWith(`${manifest.license} License`));
    for (const range of [manifest.engines.node, manifest["node-red"].version]) assert.match(range, /^>=\d+\.\d+\.\d+$/);
  });

  it("at most six dependencies, each a range", () => {
    assert.ok(Object.keys(manifest.dependencies).length <= 6);
    for (const range of Object.values(manifest.dependencies)) assert.match(range, /^\^\d/);
  });

  it("a literal registration, and an example, for each node", () => {
    const used = new Set(EXAMPLES.flatMap(example).map(({ type }) => type));
    for (const [type, file] of NODES) {
      assert.ok(read(file.replace(/js$/, "html")).includes(`RED.nodes.registerType("${type}", {`), type);
      assert.ok(used.has(type), `no example has ${type}`);
    }
  });
});

const anchorsIn = (page) =>
  [...read(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d -]/gu, "")
      .replaceAll(" ", "-"),
  );

describe("the project", () => {
  it("lists every node's folder in package.json", () => {
    const folders = readdirSync(join(ROOT, "nodes")).filter((folder) =>
      existsSync(join(ROOT, "nodes", folder, "node.ts")),
    );
    assert.deepEqual(folders.map((folder) => `wban-${folder}`).sort(), NODES.map(([type]) => type).sort());
  });

  it("has reference pages that match the declarations; `npm run docs` writes them", () => {
    for (const [path, text] of Object.entries(referencePages())) assert.equal(read(path), text, path);
  });

  it("has no dead link or path in its manual, and an answer for every lab", () => {
    for (const page of ["README.md", ...filesIn("docs", ".md").map((name) => `docs/${name}`)]) {
      const prose = read(page).replace(/```[^]*?```/g, "");
      for (const [link, file, anchor] of prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)) {
        const target = file ? join(dirname(page), file) : page;
        assert.ok(
          existsSync(join(ROOT, target)) && (!anchor || anchorsIn(target).includes(anchor)),
          `${page}: ${link}`,
        );
      }
      // The worked examples of extending.md name files that the reader is to write.
      for (const [, path] of read(page).matchAll(/`((?:src|nodes|test)\/[\w./-]+)`/g))
        assert.ok(existsSync(join(ROOT, path)) || /limiter|fsk|pure-aloha/.test(path), `${page}: ${path}`);
    }
    for (const name of EXAMPLES) assert.ok(read("docs/labs.md").includes(`## ${name.replace(".json", "")}`), name);
  });

  it("lists the licences of what it bundles, of the d3 code in ECharts too", () => {
    const licences = read("dist/THIRD-PARTY-LICENSES.txt");
    for (const text of ["Mike Bostock", "@e965/xlsx"]) assert.ok(licences.includes(text), text);
    assert.match(manifest.devDependencies["@e965/xlsx"], /^\d/, "a third party's build is pinned");
  });

  it("shows the linter's layers in its manual", async () => {
    const { LAYERS } = await import("../lint/layers.mjs");
    const table = /## Layers([^]*?)\n## /.exec(read("docs/architecture.md"))[1];
    const rows = [...table.matchAll(/^\| (`.*?) +\|/gm)].map(([, folders]) => folders.replaceAll("`", "").split(", "));
    assert.deepEqual(rows.reverse(), LAYERS);
  });

  it("has a linter that holds the layers, and finds a circle of imports @slow", async () => {
    const { ESLint } = require("eslint");
    const eslint = new ESLint({ cwd: ROOT });
    for (const [filePath, code, rule] of [
      ["src/link/probe.mjs", 'export * from "../../nodes/runtime/wrapper";', "layers/order"],
      ["src/link/probe.mjs", 'export const later = import("../charts/chart.js");', "layers/order"],
      ["src/params/probe.mjs", 'export * from "../random/stream";', "layers/order"],
      ["nodes/plot/probe.mjs", 'export * from "../../src/cli/runtime";', "layers/order"],
      ["nodes/plot/probe.mjs", 'export * from "../../test/support/flows";', "layers/order"],
      ["src/probe.mjs", 'export * from "./base/errors";', "layers/order"],
      ["src/link/probe.mjs", 'export * from "node-red";', "no-restricted-imports"],
      ["src/link/probe.mjs", 'export * from "node:fs";', "no-restricted-imports"],
      ["nodes/plot/probe.mjs", "export const cores = process.env;", "no-restricted-globals"],
      ["src/platform/probe.mjs", 'export * from "node:fs";', undefined],
      ["src/phy/probe.mjs", 'export * from "../link/stage";', "layers/order"],
      ["src/link/stage.ts", 'export type { StageName } from "./registry";', "layers/no-circle"],
      ["src/link/probe.mjs", 'export * from "../base/errors";', undefined],
    ]) {
      const [{ messages }] = await eslint.lintText(code, { filePath });
      assert.equal(messages[0]?.ruleId, rule, code);
    }
  });
});
