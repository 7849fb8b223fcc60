const assert = require("node:assert/strict");
const { hashSync } = require("bcryptjs");
const { CHROMIUM, Editor, startServer } = require("../support/editor");
const { fixedTrials, onCanvas } = require("../support/flows");
const { need } = require("../support/processes");

const ROUTES = [
  ["GET", "wban/plot/plot/chart"],
  ["GET", "wban/control/control/state"],
  ["POST", "wban/control/control/move"],
  ["POST", "wban/monteCarlo/monteCarlo/cancel"],
  ["GET", "wban/plot/plot/details"],
  ["GET", "wban/tab/tab/state"],
  ["GET", "wban/report/tab/html"],
  ["GET", "wban/labs/all/names"],
  ["POST", "wban/plot/plot/release"],
  ["POST", "wban/tab/tab/stop"],
  ["POST", "wban/tab/tab/propose"],
  ["POST", "wban/file/any/preview"],
  ["POST", "wban/stage/noise/rehearse"],
];
const everyRoute = (ifRead, ifWritten = ifRead) => ROUTES.map(([method]) => (method === "GET" ? ifRead : ifWritten));

describe("with adminAuth", () => {
  let server;
  const headers = {};

  before(async () => {
    const users = Object.entries({ teacher: "*", student: "read", visitor: "wban.read" }).map(
      ([username, permissions]) => ({
        username,
        permissions,
        password: hashSync("test", 4),
      }),
    );
    server = await startServer({ settings: `adminAuth: ${JSON.stringify({ type: "credentials", users })}` });
    for (const { username, permissions: scope } of users) {
      const answer = await server.post("auth/token", {
        client_id: "node-red-admin",
        grant_type: "password",
        scope,
        username,
        password: "test",
      });
      headers[username] = { authorization: `Bearer ${(await answer.json()).access_token}` };
    }
    await server.deploy(onCanvas({ control: {}, topology: {}, plot: {}, monteCarlo: fixedTrials(1) }), headers.teacher);
  });

  after(() => server.stop());

  const ask = (user, [method, path], body = { value: 500 }) =>
    method === "GET" ? fetch(server.url + path, { headers: headers[user] }) : server.post(path, body, headers[user]);
  const statuses = (user) => Promise.all(ROUTES.map(async (route) => (await ask(user, route)).status));

  it("no route answers without a login", async () => assert.deepEqual(await statuses("nobody"), everyRoute(401)));
  it("a read-only user may look, and not move or cancel", async () =>
    assert.deepEqual(await statuses("student"), everyRoute(200, 401)));
  it("a report needs the right to read flows too, since it holds one", async () =>
    assert.deepEqual([(await ask("visitor", ROUTES[5])).status, (await ask("visitor", ROUTES[6])).status], [200, 401]));
  it("a full user may do all", async () => assert.deepEqual(await statuses("teacher"), everyRoute(200)));

  it("a bad move is refused with its reason, and an unknown action is not found", async () => {
    const refused = await ask("teacher", ROUTES[2], { value: "far" });
    assert.deepEqual([refused.status, /is not a length/.test((await refused.json()).error)], [400, true]);
    assert.equal((await ask("teacher", ["POST", "wban/control/control/constructor"])).status, 404);
  });

  it("a read-only user's editor shows the pictures, and sliders that do not move", async function () {
    need(this, CHROMIUM, "Chromium");
    await ask("teacher", ROUTES[2]);
    const editor = await Editor.open(server);
    try {
      await editor.page.goto(`${server.url}?access_token=${headers.student.authorization.slice(7)}`);
      await editor.ready();
      await editor.picture("plot", "A link of 500 mm");
      await editor.openBench();
      for (const selector of ["#wban-control-control", "#wban-bench-control-control", ".wban-bench .wban-primary"])
        assert.equal(await editor.page.isDisabled(selector), true);
    } finally {
      await editor.close();
    }
  });
});
