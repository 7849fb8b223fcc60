const assert = require("node:assert/strict");
const { mkdirSync, writeFileSync } = require("node:fs");
const { availableParallelism } = require("node:os");
const { dirname, join } = require("node:path");
const { cpuQuota } = require("../../dist/src/platform/machine");
const { Semaphore } = require("../../dist/src/base/semaphore");
const { ThreadPool } = require("../../dist/src/platform/threads");
const { scratch } = require("../support/processes");
const { sleep } = require("../support/runtime");

describe("a container's share of the processor", () => {
  const v1 = (quota) => ({ "cpu/cpu.cfs_quota_us": quota, "cpu/cpu.cfs_period_us": "100000\n" });

  for (const [name, groups, files, cores] of [
    ["version 2", "0::/\n", { "cpu.max": "150000 100000\n" }, 1.5],
    ["version 2, with no limit", "0::/\n", { "cpu.max": "max 100000\n" }, Infinity],
    [
      "the tightest of nested groups",
      "0::/pod/box\n",
      { "pod/cpu.max": "200000 100000", "pod/box/cpu.max": "400000 100000" },
      2,
    ],
    ["version 1, whose path is the host's", "5:memory:/docker/a\n4:cpu,cpuacct:/docker/a\n", v1("50000\n"), 0.5],
    ["version 1, with no limit", "4:cpu:/\n", v1("-1\n"), Infinity],
    ["no control groups", "", {}, Infinity],
  ]) {
    it(`is read from ${name}`, () => {
      const root = scratch();
      const all = [
        ["proc/self/cgroup", groups],
        ...Object.entries(files).map(([path, text]) => [`sys/fs/cgroup/${path}`, text]),
      ];
      for (const [path, text] of all) {
        mkdirSync(dirname(join(root, path)), { recursive: true });
        writeFileSync(join(root, path), text);
      }
      assert.equal(cpuQuota(root), cores);
    });
  }

  it("bounds the threads, whatever is asked for", async () => {
    const pool = ThreadPool.acquire(256);
    await pool.release();
    assert.ok(pool.threads <= 2 * availableParallelism());
  });
});

describe("memory that is shared out", () => {
  it("goes in order, to one at a time if it is too much, and not to one who has left", async () => {
    const semaphore = new Semaphore(10);
    const leaving = new AbortController();
    const running = new Set();
    const seen = [];
    const ask = (amount, { signal } = new AbortController()) =>
      semaphore.holding(amount, signal, async () => {
        seen.push([...running.add(amount)]);
        await sleep(5);
        running.delete(amount);
      });
    const all = Promise.allSettled([ask(4), ask(5), ask(99), ask(7, leaving), ask(1)]);
    leaving.abort();
    assert.equal((await all)[3].status, "rejected");
    assert.deepEqual(seen, [[4], [4, 5], [99], [1]]);
  });
});
