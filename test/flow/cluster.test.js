const assert = require("node:assert/strict");
const { cpSync, readFileSync, symlinkSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { Queue } = require("bullmq");
const { Redis } = require("ioredis");
const { simulate } = require("../../dist/src");
const { QUEUE } = require("../../dist/src/cluster/protocol");
const { version } = require("../../package.json");
const { awgn, chain, fixedTrials, node, shadowed } = require("../support/flows");
const { ROOT, need, onPath, runToEnd, scratch, wban } = require("../support/processes");
const { REDIS_SERVER, startRedis, startWorker } = require("../support/redis");
const { timeless } = require("../support/rows");
const { runtime, sleep, until } = require("../support/runtime");

const PASSWORD = "s3cret-Hunter2";
const STEPS = shadowed("400mhz", 25);
const RULE = { targetErrors: 3000, maxTrials: 1e6, maxSeconds: 0 };

const statusMatching = (pattern) =>
  until(() => pattern.test(runtime.status("monteCarlo").text), `a status like ${pattern}`, 5000);
const pastPercent = (percent) =>
  until(() => Number(/(\d+)%/.exec(runtime.status("monteCarlo").text)?.[1]) >= percent, "progress");

describe("a cluster", () => {
  let redis, client, queue, local, workers;

  const flowOf = (rule = RULE, cluster = {}) =>
    chain(
      { ...STEPS, monteCarlo: { ...rule, cluster: "cluster" } },
      { id: "cluster", type: "wban-cluster", url: redis.url, ...cluster },
    );
  const deploy = (flow = flowOf(), password = PASSWORD) => runtime.deploy(flow, { cluster: { password } });
  const hire = async (options, url = redis.url) =>
    workers[workers.push(await startWorker(url, { env: { WBAN_REDIS_PASSWORD: PASSWORD }, ...options })) - 1];
  const assertEqualsLocal = async () => assert.deepEqual(timeless((await runtime.take())[0].payload), local);

  before(async function () {
    need(this, REDIS_SERVER, "redis-server");
    local = timeless(await runtime.payload({ ...STEPS, monteCarlo: RULE }));
    redis = await startRedis((port) => ["--port", port, "--requirepass", PASSWORD]);
    client = new Redis({ host: "127.0.0.1", port: redis.port, password: PASSWORD, maxRetriesPerRequest: null }).on(
      "error",
      () => {},
    );
    queue = new Queue(QUEUE, { connection: client }).on("error", () => {});
  });

  beforeEach(() => {
    workers = [];
    return client.flushall();
  });

  afterEach(async () => {
    const said = JSON.stringify([
      runtime.logs,
      runtime.statuses,
      [...runtime.received],
      workers.map(({ out, err }) => out + err),
    ]);
    await Promise.all(workers.map((worker) => worker.stop("SIGKILL")));
    await runtime.deploy([]);
    assert.ok(!said.includes(PASSWORD), "the password got out");
  });

  after(async () => {
    client?.disconnect();
    await redis?.stop();
  });

  for (const count of [1, 2]) {
    it(`gives the local row to the last bit with ${count} workers`, async () => {
      for (let i = 0; i < count; i++) await hire();
      await deploy();
      runtime.send();
      await assertEqualsLocal();
      assert.ok((await queue.getCompletedCount()) > 5);
      assert.ok(!JSON.stringify(await runtime.red.runtime.flows.getFlows({})).includes(PASSWORD));
    });
  }

  it("takes over a killed worker's batch within 15 seconds", async () => {
    const doomed = await hire();
    await deploy();
    runtime.send();
    await pastPercent(10);
    await doomed.stop("SIGKILL");
    const orphans = (await queue.getActive()).map(({ id }) => id);
    assert.ok(orphans.length > 0);
    await hire();
    await until(
      async () =>
        (await Promise.all(orphans.map((id) => queue.getJobState(id)))).every((state) => state === "completed"),
      "the takeover",
      15_000,
    );
    await assertEqualsLocal();
  });

  it("goes on when Redis comes back empty", async () => {
    await hire();
    await deploy();
    runtime.send();
    await pastPercent(10);
    await redis.stop();
    await statusMatching(/^no Redis at 127.0.0.1:\d+/);
    await redis.start();
    await assertEqualsLocal();
  });

  it("resumes a run that a restart cut, from the batches that were kept", async () => {
    const worker = await hire();
    await deploy();
    runtime.send();
    await pastPercent(40);
    await deploy();
    assert.equal(await worker.stop(), 0);
    runtime.send();
    await statusMatching(/^no worker at/);
    await sleep(1000);
    runtime.send({ reset: true });
    assert.ok(
      (await runtime.take())[0].payload.packetErrors >= 0.4 * RULE.targetErrors,
      "with no worker, these can only have been kept",
    );
    runtime.send();
    await hire();
    await assertEqualsLocal();
  });

  it("says that there is no worker, and clears its queue when cancelled", async () => {
    await deploy();
    runtime.send();
    await statusMatching(/^no worker at/);
    assert.ok((await queue.getWaitingCount()) > 0);
    runtime.send({ reset: true });
    const [{ payload: row }] = await runtime.take();
    assert.deepEqual([row.stop, row.trials, row.ber], ["cancelled", 0, undefined]);
    await until(async () => (await queue.getWaitingCount()) === 0, "an empty queue", 5000);
  });

  it("leaves no connection or timer behind when it is closed while Redis is away", async () => {
    const away = await startRedis();
    await away.stop();
    await runtime.deploy([]);
    const handles = () => process.getActiveResourcesInfo().filter((kind) => /Timeout|TCP|Connect/.test(kind)).length;
    const before = handles();
    await deploy(flowOf(RULE, { url: away.url }));
    runtime.send();
    await statusMatching(/^no Redis .*ECONNREFUSED/);
    await runtime.deploy([]);
    await until(() => handles() <= before, "the handles to close", 5000);
  });

  it("says that the password is wrong, and refuses one in the URL", async () => {
    await deploy(flowOf(), `${PASSWORD}-not`);
    runtime.send();
    await statusMatching(/refused the password/);
    await deploy(flowOf(RULE, { url: redis.url.replace("//", `//:${PASSWORD}@`) }));
    runtime.send();
    assert.match(await runtime.error(), /holds a password/);
  });

  it("gives no work to a worker of another version", async () => {
    const other = scratch();
    cpSync(join(ROOT, "dist/src"), join(other, "dist/src"), { recursive: true });
    symlinkSync(join(ROOT, "node_modules"), join(other, "node_modules"));
    writeFileSync(join(other, "package.json"), '{ "version": "99.0.0" }');
    await hire({ cli: join(other, "dist/src/cli/main.js") });
    await deploy();
    runtime.send();
    await statusMatching(/version 99\.0\.0 is refused/);
    await sleep(300);
    assert.equal(await queue.getCompletedCount(), 0);
  });

  it("checks a job as data, under the limits of a dialog", async () => {
    await hire();
    const { recipe } = simulate(awgn(4, { packetBits: 8 }));
    const batch = (changes, more) => ({
      version,
      batch: { experiment: { recipe: [{ ...recipe[0], ...changes }] }, ...more },
    });
    for (const [job, message] of [
      [{ ...batch({}), version: "0.0.1" }, /refused a job of version "0.0.1"/],
      [batch({ stage: "constructor" }), /"constructor" is not a stage/],
      [batch({ params: { packetBits: 2 ** 25 } }), /the limit is 2\^25/],
      [batch({ params: { run: "process.exit()" } }), /"run" is an unknown name/],
      [batch({}, { trials: 1e15 }), /trials: .* out of range/],
      ["rubbish", /not a batch/],
    ]) {
      const { id } = await queue.add("batch", job);
      assert.match(await until(async () => (await queue.getJob(id)).returnvalue?.error), message);
    }
  });

  it("serves wban run --redis", async () => {
    await hire();
    const path = join(scratch(), "flow.json");
    writeFileSync(
      path,
      JSON.stringify(chain({ ...STEPS, monteCarlo: RULE }, node("go", "inject", { props: [] }, ["in"]))),
    );
    const { code, out, err } = await wban([
      "run",
      path,
      "--json",
      "--redis",
      redis.url.replace("//", `//:${PASSWORD}@`),
    ]);
    assert.deepEqual([code, JSON.parse(out)[0].bitErrors, (out + err).includes(PASSWORD)], [0, local.bitErrors, false]);
    assert.ok((await queue.getCompletedCount()) > 5);
  });

  it("speaks TLS, to a server whose certificate it trusts and to no other", async function () {
    need(this, onPath("openssl"), "openssl");
    const [key, certificate] = ["key.pem", "certificate.pem"].map((name) => join(scratch(), name));
    await runToEnd("openssl", [
      "req",
      "-x509",
      "-newkey",
      "rsa:2048",
      "-nodes",
      "-subj",
      "/CN=test",
      "-addext",
      "subjectAltName=IP:127.0.0.1",
      "-keyout",
      key,
      "-out",
      certificate,
    ]);
    assert.match(readFileSync(certificate, "utf8"), /BEGIN CERTIFICATE/);
    const secure = await startRedis((port) => [
      "--port",
      "0",
      "--tls-port",
      port,
      "--tls-cert-file",
      certificate,
      "--tls-key-file",
      key,
      "--tls-auth-clients",
      "no",
      "--requirepass",
      PASSWORD,
    ]);
    await hire({ args: ["--redis-ca", certificate] }, secure.url.replace("redis", "rediss"));
    await deploy(flowOf(fixedTrials(10), { url: secure.url, tls: true, caFile: certificate }));
    runtime.send();
    assert.equal((await runtime.take())[0].payload.trials, 10);
    await deploy(flowOf(fixedTrials(10), { url: secure.url, tls: true }));
    runtime.send();
    await statusMatching(/no Redis .*SELF_SIGNED/);
    await secure.stop();
  });
});
