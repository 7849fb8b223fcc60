const assert = require("node:assert/strict");
const { writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { Queue } = require("bullmq");
const { Redis } = require("ioredis");
const { QUEUE } = require("../../dist/src/cluster/protocol");
const { awgn, axis, chain, fixedTrials, node, wire } = require("../support/flows");
const { body } = require("../support/networks");
const { CLI, launch, need, scratch, wban } = require("../support/processes");
const { REDIS_SERVER, startRedis, startWorker } = require("../support/redis");
const { runtime, until } = require("../support/runtime");

const TWO = body(2, { bitRateBps: 40_000 });
/** Each run has thousands of millions of frames, so none ends during a test. */
const ENDLESS = { durationS: 1e7, runs: 4, workers: 1 };
const SHORT = { durationS: 2, runs: 2 };
const PROGRESS = /\d+%, [1-9]\d* s left/;

const GO = node("go", "inject", { props: [] }, ["in"]);
const sidebar = () => runtime.ask("GET", "tab/tab/state");
const pressStop = () => runtime.ask("POST", "tab/tab/stop");
const showing = (pattern, id = "mac") => until(() => pattern.test(runtime.status(id).text), `a status like ${pattern}`);

function saved(steps) {
  const path = join(scratch(), "flow.json");
  writeFileSync(path, JSON.stringify(chain(steps, GO)));
  return path;
}

function assertStopped(row) {
  assert.equal(row.stop, "cancelled");
  assert.match(row.warning, /stopped early/);
  assert.ok(row.simulatedS > 0 && row.simulatedS < ENDLESS.durationS);
  // A body's periodic traffic has at most one packet more or less than its rate gives.
  assert.ok(Math.abs(row.offered - (40_000 / 8 / row.payloadBytes) * row.simulatedS) <= row.bodies);
}

async function stopForRows() {
  await showing(PROGRESS);
  await pressStop();
  const rows = (await runtime.take(2)).map(({ payload }) => payload);
  rows.forEach(assertStopped);
  return rows;
}

async function assertGoesOnWorking() {
  runtime.send({ params: { mac: SHORT } });
  assert.equal((await runtime.take(2))[0].payload.stop, "complete");
}

describe("a long network run on threads @slow", () => {
  for (const sampling of ["runs", "stratified"]) {
    it(`shows progress within its first run, and gives rows at a stop, with ${sampling} bodies`, async () => {
      await runtime.deploy(chain({ ...TWO, mac: { ...ENDLESS, sampling }, battery: {}, plot: {} }, GO));
      runtime.send({}, "go");
      await showing(PROGRESS);
      const { progress } = await sidebar();
      assert.ok(progress.share > 0 && progress.share < 0.25 && progress.secondsLeft > 0);
      assert.ok((await stopForRows())[0].lifetimeDays > 0);
      await until(async () => (await sidebar()).doubts.some((doubt) => /stopped early/.test(doubt)), "the doubt");
      await until(async () => /its run was stopped/.test(JSON.stringify(await runtime.node("plot").figure())));
      assert.doesNotMatch(runtime.warnings().join(), /stopped/);
      await assertGoesOnWorking();
    });
  }

  it("keeps a sweep's ended points, gives the stopped one, and drops a second click", async () => {
    const sweep = { axes: [axis("mac.durationS", [2, 1e7, 3])] };
    await runtime.deploy(
      wire(chain({ sweep, ...TWO, mac: ENDLESS }, GO, node("links", "junction")), "traffic", "links"),
    );
    runtime.send({}, "go");
    assert.equal((await runtime.take(2))[0].payload.stop, "complete");
    await showing(/^point 2 of 3: 0%/);
    runtime.send({}, "go");
    await runtime.take(2 * 3 * 2, "links");
    await stopForRows();
    await until(async () => (await sidebar()).busy.length === 0, "no node at work");
    assert.deepEqual(runtime.at(), []);
  });

  it("gives no rows at a deploy, and frees its thread", async () => {
    const flow = chain({ ...TWO, mac: ENDLESS });
    await runtime.deploy(flow);
    runtime.send();
    await showing(PROGRESS);
    await runtime.redeploy(flow);
    await assertGoesOnWorking();
  });

  it("prints its rows when wban run is interrupted", async () => {
    const running = launch(process.execPath, [CLI, "run", saved({ ...TWO, mac: ENDLESS, battery: {} }), "--json"]);
    await until(() => PROGRESS.test(running.err), "progress");
    assert.equal(await running.stop("SIGINT"), 130);
    const rows = JSON.parse(running.out);
    rows.forEach(assertStopped);
    assert.ok(rows.length === 2 && rows.every(({ lifetimeDays }) => lifetimeDays > 0));
  });
});

describe("a long or waiting run on a cluster @slow", () => {
  let redis, client, queue, workers;

  const clusterOf = (settings) => ({ id: "cluster", type: "wban-cluster", url: redis.url, ...settings });
  const deploy = (mac = ENDLESS, settings = {}) =>
    runtime.deploy(chain({ ...TWO, mac: { ...mac, cluster: "cluster" } }, clusterOf(settings)));
  const hire = async () => workers[workers.push(await startWorker(redis.url)) - 1];

  before(async function () {
    need(this, REDIS_SERVER, "redis-server");
    redis = await startRedis();
    client = new Redis(redis.url, { maxRetriesPerRequest: null }).on("error", () => {});
    queue = new Queue(QUEUE, { connection: client }).on("error", () => {});
  });

  beforeEach(() => {
    workers = [];
    return client.flushall();
  });

  afterEach(async () => {
    await Promise.all(workers.map((worker) => worker.stop("SIGKILL")));
    await runtime.deploy([]);
  });

  after(async () => {
    client?.disconnect();
    await redis?.stop();
  });

  async function stopForGap() {
    assert.deepEqual((await sidebar()).busy, ["mac"]);
    await pressStop();
    await showing(/^cancelled before anything/);
    assert.match((await sidebar()).errors.join(), /stopped before anything had been simulated/);
    assert.deepEqual([runtime.at(), runtime.at("caught")], [[], []]);
  }

  it("gives rows at a stop, frees the worker, and keeps no part as a result", async () => {
    await deploy();
    runtime.send();
    await showing(/^no worker at/);
    await hire();
    await stopForRows();
    await until(async () => (await queue.count()) + (await queue.getActiveCount()) === 0, "a free worker");
    assert.deepEqual(await client.keys("wban:*:result:*"), []);
    for (const key of await client.keys("wban:*")) assert.notEqual(await client.ttl(key), -1, key);
    await assertGoesOnWorking();
  });

  it("says when its last worker has left, and leaves a gap at a stop", async () => {
    const worker = await hire();
    await deploy();
    runtime.send();
    await showing(PROGRESS);
    await worker.stop("SIGKILL");
    await showing(/^no worker at/);
    await until(async () => (await client.keys("wban:*:progress:*")).length === 0, "the worker's progress to lapse");
    await stopForGap();
  });

  it("tells workers that are busy with another run from none", async () => {
    await hire();
    await deploy();
    runtime.send();
    await showing(PROGRESS);
    await until(async () => (await queue.getActiveCount()) === 2, "a worker with no room");
    const other = launch(process.execPath, [CLI, "run", saved({ ...TWO, mac: SHORT }), "--json", "--redis", redis.url]);
    await until(() => other.err.includes("waiting: no free worker"), "the other run to wait");
    await stopForRows();
    assert.equal(await other.ended, 0);
    assert.equal(JSON.parse(other.out)[0].stop, "complete");
  });

  it("can be stopped when Redis is lost", async () => {
    await deploy();
    runtime.send();
    await showing(/^no worker at/);
    await redis.stop();
    await showing(/^no Redis at/);
    await stopForGap();
    await redis.start();
  });

  it("lets a waiting Monte Carlo node be stopped too", async () => {
    await runtime.deploy(chain({ ...awgn(4), monteCarlo: { cluster: "cluster", maxSeconds: 0 } }, clusterOf()));
    runtime.send();
    await showing(/^no worker at/, "monteCarlo");
    assert.match((await sidebar()).progress.text, /no worker at/);
    await pressStop();
    assert.equal((await runtime.take())[0].payload.stop, "cancelled");
  });

  it("says why an interrupted wait has no rows", async () => {
    const waiting = launch(process.execPath, [CLI, "run", saved({ ...TWO, mac: SHORT }), "--redis", redis.url]);
    await until(() => waiting.err.includes("waiting: no worker"), "the wait");
    assert.equal(await waiting.stop("SIGINT"), 130);
    assert.match(waiting.err, /no rows\. It was stopped/);
  });

  it("ends wban run after its longest wait, with cause and remedy", async () => {
    const sweep = { axes: [axis("noise.levelDb", [1, 2, 3])] };
    const away = await startRedis();
    await away.stop();
    for (const [steps, url, cause] of [
      [{ ...TWO, mac: SHORT }, redis.url, /no worker at .*"wban worker"/],
      [{ sweep, ...awgn(4), monteCarlo: fixedTrials(10) }, away.url, /no Redis at/],
    ]) {
      const { code, err } = await wban(["run", saved(steps), "--redis", url, "--wait", "2"]);
      const [message] = /The run waited 2 s .*--wait.*/.exec(err) ?? assert.fail(err);
      assert.match(message, cause);
      assert.ok(code === 1 && message.length <= 300);
    }
  });
});
