// The package as a user gets it. This needs the npm registry, so it is not part of `npm test`.
const assert = require("node:assert/strict");
const { existsSync, readdirSync, statSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { pathToFileURL } = require("node:url");
const manifest = require("../../package.json");
const { CHROMIUM, Editor, startServer } = require("../support/editor");
const { EXAMPLES, example } = require("../support/examples");
const { ROOT, need, npm, runToEnd, scratch } = require("../support/processes");
const { REDIS_SERVER, startRedis, startWorker } = require("../support/redis");

const NODE_RED = join(require.resolve("node-red/package.json"), "..");

async function tarball() {
  const folder = scratch();
  await npm(ROOT, "pack", "--pack-destination", folder);
  const path = join(folder, readdirSync(folder)[0]);
  console.log(`      the tarball has ${(statSync(path).size / 1e6).toFixed(2)} MB`);
  assert.ok(statSync(path).size < 3e6);
  return path;
}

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

    it("runs the examples with the wban command, and writes their plots", async () => {
      // Both installs hold the same build, so only one of them runs the long labs.
      for (const name of source === "a tarball" ? EXAMPLES : EXAMPLES.slice(0, 3)) {
        const plots = scratch();
        const { code, err } = await wban("run", join(installed, "examples", name), "--plots", plots);
        assert.equal(code, 0, err);
        assert.equal(readdirSync(plots).length, example(name).filter(({ type }) => type === "wban-plot").length, name);
      }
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
