const assert = require("node:assert/strict");
const { join } = require("node:path");
const { startServer } = require("../support/editor");
const { example } = require("../support/examples");
const { onCanvas } = require("../support/flows");
const { ROOT, freePort, launch, runToEnd, scratch } = require("../support/processes");
const { until } = require("../support/runtime");

describe("npm start", () => {
  it("opens the starter flow on 127.0.0.1 with telemetry off, and never overwrites the user's edits", async () => {
    const first = await startServer();
    const get = async (server, path) =>
      (await fetch(server.url + path, { headers: { accept: "application/json" } })).json();
    assert.ok(first.out.includes(`Server now running at http://127.0.0.1:${first.port}/`));
    assert.deepEqual(await get(first, "flows"), example("00"));
    assert.equal((await get(first, "settings")).telemetryEnabled, false);
    await first.deploy(onCanvas({ topology: {} }));
    await first.stop();

    const second = await startServer({ userDir: first.userDir });
    assert.deepEqual(await get(second, "flows"), onCanvas({ topology: {} }));
    await second.stop();
  });

  const START = join(ROOT, "dist/src/cli/start.js");
  const env = () => ({ WBAN_USER_DIR: scratch(), PORT: "" });

  it("takes its port as an argument, which every shell passes alike", async () => {
    for (const option of [[], ["--port"]]) {
      const port = await freePort();
      const server = launch(process.execPath, [START, ...option, String(port)], { env: env() });
      await until(() => server.out.includes(`Server now running at http://127.0.0.1:${port}/`));
      await server.stop();
    }
    const { code, err } = await runToEnd(process.execPath, [START, "99999"], { env: env() });
    assert.deepEqual([code, /"99999" is not a port.*npm start 1881/.test(err)], [1, true]);
  });

  it("leaves no server behind when it is ended by force, as Windows ends a process", async () => {
    const server = await startServer();
    await server.stop("SIGKILL");
    await assert.rejects(fetch(server.url));
  });
});
