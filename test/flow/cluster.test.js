const assert = require("node:assert/strict");
const { randomUUID } = require("node:crypto");
const { once } = require("node:events");
const { cpSync, readFileSync, symlinkSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { createServer } = require("node:tls");
const { Queue } = require("bullmq");
const { Redis } = require("ioredis");
const { simulate, toSigmf } = require("../../dist/src");
const { QUEUE } = require("../../dist/src/cluster/protocol");
const { KEPT, Store } = require("../../dist/src/cluster/store");
const { version } = require("../../package.json");
const { awgn, chain, fixedTrials, node, shadowed } = require("../support/flows");
const { DRAWN } = require("../support/methods");
const { bvhOf, strolling } = require("../support/bvh");
const { body } = require("../support/networks");
const { CLI, ROOT, launch, need, onPath, runToEnd, scratch, wban } = require("../support/processes");
const { REDIS_SERVER, startRedis, startWorker } = require("../support/redis");
const { timeless } = require("../support/rows");
const { runtime, sleep, until } = require("../support/runtime");

const PASSWORD = "s3cret-Hunter2";
const STEPS = shadowed("400mhz", 25);
const RULE = { targetErrors: 1500, maxTrials: 1e6, maxSeconds: 0 };

const statusMatching = (pattern) =>
  until(() => pattern.test(runtime.status("monteCarlo").text), `a status like ${pattern}`, 5000);
const pastPercent = (percent) =>
  until(() => Number(/(\d+)%/.exec(runtime.status("monteCarlo").text)?.[1]) >= percent, "progress");

describe("a cluster @slow", () => {
  let redis, client, queue, local, workers;

  const flowOf = (rule = RULE, cluster = {}) =>
    chain(
      { ...STEPS, monteCarlo: { ...rule, cluster: "cluster" } },
      { id: "cluster", type: "wban-cluster", url: redis.url, ...cluster },
    );
  const deploy = (flow = flowOf(), password = PASSWORD) => runtime.deploy(flow, { cluster: { password } });
  const hire = async (options, url = redis.url) =>
    workers[workers.push(await startWorker(url, { env: { WBAN_REDIS_PASSWORD: PASSWORD }, ...options })) - 1];
  const stored = (kind) => client.keys(`wban:*:${kind}:*`);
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

  it("gives a network the rows that threads do", async () => {
    const steps = { ...body(3, { arrivals: "saturated" }), mac: { access: "csma", durationS: 12, runs: 6 } };
    const rowsOn = async (cluster) => {
      await deploy(
        chain({ ...steps, mac: { ...steps.mac, cluster } }, { id: "cluster", type: "wban-cluster", url: redis.url }),
      );
      runtime.send();
      return (await runtime.take(3)).map(({ payload, activity }) => [timeless(payload), activity]);
    };
    await hire();
    assert.deepEqual(await rowsOn("cluster"), await rowsOn(""));
    // Three batches of two runs, and as many for the stratified sample that lends its intervals.
    assert.equal((await stored("result")).length, 6);
  });

  it("carries an imported motion to its workers, once for all links", async () => {
    const file = { name: "walk.bvh", base64: Buffer.from(bvhOf(strolling, { frames: 90 })).toString("base64") };
    const moving = { topology: { posture: "imported" }, pathGain: { model: "body" }, fading: { model: "body" } };
    const steps = { import: { file }, ...body(3, {}, moving) };
    const rowsOn = async (cluster) => {
      const mac = { durationS: 2, runs: 2, sampling: "stratified", cluster };
      await deploy(chain({ ...steps, mac }, { id: "cluster", type: "wban-cluster", url: redis.url }));
      runtime.send();
      return (await runtime.take(3)).map(({ payload }) => timeless(payload));
    };
    await hire();
    assert.deepEqual(await rowsOn("cluster"), await rowsOn(""));
    assert.equal((await stored("input")).length, 1);
  });

  for (const count of [1, 2]) {
    it(`gives the local row to the last bit with ${count} workers`, async () => {
      for (let i = 0; i < count; i++) await hire();
      await deploy();
      runtime.send();
      await assertEqualsLocal();
      assert.ok((await stored("result")).length > 5);
      assert.ok(!JSON.stringify(await runtime.red.runtime.flows.getFlows({})).includes(PASSWORD));
    });
  }

  it("gives the fast method's row as local threads do", async () => {
    const [steps, rule] = [DRAWN["a rake at 8 dB"], { method: "fast", precision: 0.03 }];
    const expected = timeless(await runtime.payload({ ...steps, monteCarlo: rule }));
    await hire();
    await deploy(
      chain(
        { ...steps, monteCarlo: { ...rule, cluster: "cluster" } },
        { id: "cluster", type: "wban-cluster", url: redis.url },
      ),
    );
    runtime.send();
    assert.deepEqual(timeless((await runtime.take())[0].payload), expected);
  });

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
      async () => (await Promise.all(orphans.map((id) => new Store(client).result(id)))).every(Boolean),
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
    symlinkSync(join(ROOT, "node_modules"), join(other, "node_modules"), "junction");
    writeFileSync(join(other, "package.json"), '{ "version": "99.0.0" }');
    await hire({ cli: join(other, "dist/src/cli/main.js") });
    await deploy();
    runtime.send();
    await statusMatching(/version 99\.0\.0 is refused/);
    await sleep(300);
    assert.deepEqual(await stored("result"), []);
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
      const id = randomUUID();
      await new Store(client).lease(id, "test");
      await queue.add("batch", job, { jobId: id, removeOnComplete: false });
      assert.match(await until(async () => (await queue.getJob(id)).returnvalue?.error), message);
    }
  });

  for (const [name, steps, rule] of [
    ["a million packets a channel", STEPS, { ...RULE, packetsPerChannel: 1e6 }],
    ["one long step", { delayProfile: { model: "cm4" }, analyzer: { points: 12_001 } }, fixedTrials(1000)],
  ]) {
    it(`frees its workers within 2 seconds of a cancel, in ${name}`, async () => {
      await hire();
      await deploy(chain({ ...steps, monteCarlo: { ...rule, cluster: "cluster" } }, flowOf().at(-1)));
      runtime.send();
      await until(() => queue.getActiveCount(), "a job under way");
      await sleep(1000);
      runtime.send({ reset: true }, "monteCarlo");
      await until(async () => (await queue.count()) + (await queue.getActiveCount()) === 0, "free workers", 2000);
      await deploy(flowOf(fixedTrials(10)));
      runtime.send();
      assert.equal((await runtime.take())[0].payload.trials, 10);
    });
  }

  it("does not take up a cancelled batch when its worker starts again", async () => {
    const first = await hire();
    await deploy(flowOf({ ...RULE, packetsPerChannel: 1e6 }));
    runtime.send();
    await until(() => queue.getActiveCount(), "a job under way");
    await first.stop("SIGKILL");
    runtime.send({ reset: true }, "monteCarlo");
    await hire();
    await until(async () => (await queue.count()) + (await queue.getActiveCount()) === 0, "an empty queue", 15_000);
  });

  it("stores a recording once, and gives every key an expiry", async () => {
    const worker = await hire();
    const payload = toSigmf(simulate({ transmitter: { packetBits: 4096 } }));
    const steps = { import: {}, noise: { mode: "snr" } };
    const alone = await runtime.payload({ ...steps, monteCarlo: fixedTrials(600) }, { payload });
    const used = async () => Number(/used_memory:(\d+)/.exec(await client.info("memory"))[1]);
    const before = await used();
    await deploy(chain({ ...steps, monteCarlo: fixedTrials(600, { cluster: "cluster" }) }, flowOf().at(-1)));
    runtime.send({ payload });
    assert.deepEqual(timeless((await runtime.take())[0].payload), timeless(alone));
    await runtime.deploy([]);
    await worker.stop();
    assert.ok((await stored("result")).length > 10 && (await stored("input")).length === 1);
    assert.ok((await used()) - before < 3 * payload.length);
    for (const key of await client.keys("*")) assert.notEqual(await client.ttl(key), -1, key);
  });

  it("keeps no more results than its bound", async () => {
    const store = new Store(client);
    await client.rpush(`wban:${QUEUE}:results:index`, ["oldest", ...Array(KEPT.count - 2).fill("other")]);
    await client.set(`wban:${QUEUE}:result:oldest`, "");
    for (const id of ["a", "b"]) await store.keepResult(id, { trials: 1 });
    assert.deepEqual((await stored("result")).map((key) => key.split(":").at(-1)).sort(), ["a", "b"]);
  });

  it("fails a run whose batch the workers have given up, and does not add it again", async () => {
    await deploy();
    runtime.send();
    await until(() => queue.getWaitingCount());
    // This is how BullMQ marks a job that has stalled too often.
    for (const { id } of await queue.getWaiting())
      await client.hset(`bull:${QUEUE}:${id}`, "defa", "job stalled more than allowable limit");
    await hire();
    assert.match(await runtime.error(), /gave up a batch \(job stalled more than allowable limit\)/);
  });

  const user = (...rules) => ["--user", "default", "on", "nopass", "&*", ...rules];
  for (const [name, options, path, cause] of [
    ["that is full", ["--maxmemory", "1"], "", /is out of memory .*maxmemory/],
    ["in cluster mode", ["--cluster-enabled", "yes"], "", /runs in cluster mode/],
    ["that forbids scripts", user("~*", "+@all", "-@scripting"), "", /forbids scripts/],
    ["that forbids our keys", user("~other:*", "+@all"), "", /forbids this user the keys/],
    ["that forbids BullMQ's keys", user("~wban:*", "+@all"), "", /forbids this user the keys/],
    ["with no such database", [], "/99", /has no database of that number/],
  ]) {
    it(`names the refusal of a Redis ${name}, in the run and in a worker`, async () => {
      const refusing = await startRedis((port) => ["--port", port, ...options]);
      const worker = launch(process.execPath, [CLI, "worker", "--redis", refusing.url + path]);
      workers.push(worker);
      await deploy(flowOf(RULE, { url: refusing.url + path }), "");
      runtime.send();
      assert.match(await runtime.error(), cause);
      await until(() => cause.test(worker.err), `the worker to say ${cause}`);
      const other = path && new Redis(refusing.url);
      if (other) assert.equal(await other.dbsize().finally(() => other.disconnect()), 0, "database 0 was used");
      await refusing.stop();
    });
  }

  it("runs under the ACL that the manual gives, and warns of an eviction policy", async () => {
    const rules = /`(~bull:[^`]+)`/.exec(readFileSync(join(ROOT, "docs/cluster.md"), "utf8"))[1].split(" ");
    const strict = await startRedis((port) => ["--port", port, "--maxmemory-policy", "allkeys-lru", ...user(...rules)]);
    const worker = await hire({ env: {} }, strict.url);
    await deploy(flowOf(fixedTrials(10), { url: strict.url }), "");
    runtime.send();
    assert.equal((await runtime.take())[0].payload.trials, 10);
    for (const said of [runtime.warnings().join(), worker.err])
      assert.match(said, /eviction policy allkeys-lru.*noeviction/);
    await strict.stop();
  });

  it("names a stray % in the URL", async () => {
    for (const url of ["redis://us%er@127.0.0.1:1", "redis://127.0.0.1:1/%"]) {
      await deploy(flowOf(RULE, { url }));
      runtime.send();
      assert.match(await runtime.error(), /^url: .*%/);
    }
  });

  it("sends the server's name in the TLS handshake", async () => {
    const names = [];
    const SNICallback = (name, answer) => (names.push(name), answer(new Error("no certificate")));
    const server = createServer({ SNICallback }).listen(0, "127.0.0.1");
    await once(server, "listening");
    await deploy(flowOf(RULE, { url: `rediss://localhost:${server.address().port}` }));
    runtime.send();
    assert.equal(await until(() => names[0], "a name"), "localhost");
    server.close();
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
    assert.ok((await stored("result")).length > 5);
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
