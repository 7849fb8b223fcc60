const assert = require("node:assert/strict");
const { startServer } = require("../support/editor");
const { example } = require("../support/examples");
const { onCanvas } = require("../support/flows");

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
});
