// The package as a user gets it. This needs the npm registry, so it is not part of `npm test`.
const assert = require("node:assert/strict");
const { existsSync, readFileSync, readdirSync, statSync, writeFileSync } = require("node:fs");
const { isBuiltin } = require("node:module");
const { join } = require("node:path");
const { pathToFileURL } = require("node:url");
const { pageHtml } = require("../../dist/src/report/page");
const manifest = require("../../package.json");
const { CHROMIUM, Editor, startServer } = require("../support/editor");
const { EXAMPLES, example } = require("../support/examples");
const { ROOT, need, npm, runToEnd, scratch } = require("../support/processes");
const { REDIS_SERVER, startRedis, startWorker } = require("../support/redis");
const { pack } = require("../support/tarball");

const NODE_RED = join(require.resolve("node-red/package.json"), "..");

async function tarball() {
  const path = await pack();
  console.log(`      the tarball has ${(statSync(path).size / 1e6).toFixed(2)} MB`);
  assert.ok(statSync(path).size < 3e6);
  return path;
}

const typesIn = (name) => example(name).map(({ type }) => type);

/** The first lab that has each type of node. test/flow/examples.test.js runs every lab, on the same files. */
const ONE_LAB_FOR_EACH_NODE = new Set(
  Object.keys(manifest["node-red"].nodes).map((type) => EXAMPLES.find((name) => typesIn(name).includes(type))),
);

/** The packages that a compiled file loads by name. */
const packagesIn = (code) =>
  [...code.matchAll(/\b(?:require|import)\("((?!node:)[\w@][^"]*)"\)/g)].map(([, name]) => name);

for (const [source, specifier] of Object.entries({
  "a tarball": tarball,
  "a git URL": () => `git+${pathToFileURL(ROOT)}`,
})) {
  describe(`installed from ${source} into an empty user folder`, () => {
    const userDir = scratch();
    const installed = join(userDir, "node_modules", manifest.name);
    const wban = (...args) =>
      runToEnd(process.execPath, [join(installed, manifest.bin.wban), ...args], {
        cwd: userDir,
        env: { NODE_RED_HOME: NODE_RED },
      });

    before(async () => {
      writeFileSync(join(userDir, "package.json"), '{ "private": true }');
      await npm(userDir, "install", "--engine-strict", "--omit=dev", await specifier());
    });

    it("brings no Node-RED, no BullMQ and no compiler", () => {
      assert.deepEqual(
        ["node-red", "bullmq", "ioredis", "typescript", "assemblyscript"].filter((name) =>
          existsSync(join(userDir, "node_modules", name)),
        ),
        [],
      );
    });

    it("has the wban command", async () =>
      assert.match(await npm(userDir, "exec", "--offline", "--", "wban", "--help"), /wban run/));

    it("holds the build and the labs that were tested, and every package that they load", () => {
      const needed = new Set();
      for (const folder of ["dist/src", "dist/nodes", "examples"]) {
        for (const name of readdirSync(join(installed, folder), { recursive: true })) {
          const [path, tested] = [installed, ROOT].map((root) => join(root, folder, name));
          if (statSync(path).isDirectory()) continue;
          assert.ok(readFileSync(path).equals(readFileSync(tested)), `${name} differs from the tested file`);
          if (name.endsWith(".js")) for (const found of packagesIn(readFileSync(path, "utf8"))) needed.add(found);
        }
      }
      const declared = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
      const packages = [...needed].filter((name) => !isBuiltin(name)).map((name) => name.split("/")[0]);
      assert.deepEqual([...new Set(packages)].sort(), declared.sort());
    });

    it("runs the examples with the wban command, and writes their plots", async () => {
      for (const name of source === "a tarball" ? ONE_LAB_FOR_EACH_NODE : EXAMPLES.slice(0, 3)) {
        const plots = scratch();
        const { code, err } = await wban("run", join(installed, "examples", name), "--plots", plots);
        assert.equal(code, 0, err);
        assert.equal(readdirSync(plots).length, example(name).filter(({ type }) => type === "wban-plot").length, name);
      }
    });

    it("shares a lab as the page that was tested, and checks a report", async () => {
      const [lab, page, report] = [join(installed, "examples", EXAMPLES[1]), "page.html", "report.html"];
      assert.equal((await wban("share", lab, "--out", page)).code, 0);
      assert.ok(readFileSync(join(userDir, page), "utf8") === pageHtml(example("01"), example("01")[0].id));
      await wban("run", page, "--student", "Student 1", "--report", report);
      assert.equal((await wban("check", report)).out, "Student 1 (report.html): repeats.\n");
    });

    it("works in the editor of a stock Node-RED, with its examples in the menu", async function () {
      need(this, CHROMIUM, "Chromium");
      const server = await startServer({
        userDir,
        settings: "",
        command: [join(NODE_RED, "red.js"), "--userDir", userDir],
      });
      const editor = await Editor.open(server);
      try {
        const get = async (path) =>
          (await fetch(server.url + path, { headers: { accept: "application/json" } })).json();
        const ours = (await get("nodes")).filter(({ module, err }) => module === manifest.name && !err);
        assert.deepEqual(ours.flatMap(({ types }) => types).sort(), Object.keys(manifest["node-red"].nodes).sort());
        assert.equal((await get(`library/examples/flows/${manifest.name}`)).length, EXAMPLES.length);
        await editor.load(example("00"));
        await editor.pressInjects();
        for (const id of await editor.ids("wban-plot")) await editor.picture(id, "<svg");
        assert.deepEqual(editor.errors, []);
      } finally {
        await editor.close();
        await server.stop();
      }
    });

    it("says what a cluster lacks, and runs one once that is installed", async function () {
      need(this, REDIS_SERVER, "redis-server");
      const redis = await startRedis();
      const run = () =>
        wban("run", join(installed, "examples", "17 On a cluster.json"), "--redis", redis.url, "--json");
      for (const { code, err } of [await wban("worker", "--redis", redis.url), await run()]) {
        assert.ok(code !== 0 && err.includes("npm install bullmq ioredis"), err);
      }
      await npm(userDir, "install", "--engine-strict", "bullmq", "ioredis");
      const worker = await startWorker(redis.url, { cli: join(installed, manifest.bin.wban) });
      assert.equal(JSON.parse((await run()).out).length, 6);
      await worker.stop();
      await redis.stop();
    });
  });
}
