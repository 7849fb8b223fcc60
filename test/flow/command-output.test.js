const assert = require("node:assert/strict");
const { readFileSync, statSync, truncateSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { awgn, axis, fixedTrials, lab } = require("../support/flows");
const { CLI, needPosix, runToEnd, scratch, wban } = require("../support/processes");

describe("the output of wban @slow", () => {
  const cwd = scratch();
  const read = (name) => readFileSync(join(cwd, name), "utf8");
  const write = (name, text) => writeFileSync(join(cwd, name), text);
  /** In `script`, "$@" is the command with these arguments. */
  const inShell = (script, args) => runToEnd("sh", ["-c", script, "sh", process.execPath, CLI, ...args], { cwd });

  /** The exit code of a command whose reader has closed the pipe. */
  async function unread(...args) {
    await inShell('{ "$@" 2>&1; echo $? >code; } | true', args);
    return Number(read("code"));
  }

  before(async function () {
    needPosix(this);
    const steps = {
      sweep: { axes: [axis("noise.levelDb", "2, 4")] },
      ...awgn(0),
      monteCarlo: fixedTrials(5),
      plot: {},
    };
    write("flow.json", JSON.stringify(lab(steps)));
    const { code, err } = await wban(["run", "flow.json", "--student", "A", "--report", "honest.html"], { cwd });
    assert.equal(code, 0, err);
    write("edited.html", read("honest.html").replace("<bdi>A", "<bdi>B"));
  });

  it("may go unread, and a run still writes its report", async () => {
    assert.equal(await unread("run", "flow.json", "--report", "unread.html"), 0);
    assert.match(read("unread.html"), /<\/html>/);
  });

  it("may go unread, and the exit code still tells whether every report repeats", async () => {
    assert.equal(await unread("check", "honest.html", "honest.html", "honest.html"), 0);
    assert.equal(await unread("check", "honest.html", "honest.html", "edited.html"), 1);
  });

  it("goes whole into a file", async () => {
    assert.equal((await inShell('"$@" >lines', ["check", "honest.html", "honest.html"])).code, 0);
    assert.equal(read("lines"), "A (honest.html): repeats.\n".repeat(2));
  });

  for (const args of [
    ["run", "flow.json", "--json"],
    ["check", "honest.html", "--csv"],
  ]) {
    it(`fails if the file of ${args[0]} has room for only a part of it`, async () => {
      // A limit on the size of files stands for a disk that has 10 bytes left.
      const [limited, path] = ["trap '' XFSZ; ulimit -f 1000", join(cwd, "full")];
      await inShell(`${limited}; cat /dev/zero >full`, []);
      const { size } = statSync(path);
      truncateSync(path, size - 10);
      const { code, err } = await inShell(`${limited}; "$@" >>full`, args);
      assert.deepEqual([code, statSync(path).size], [1, size]);
      assert.match(err, /The output is incomplete: EFBIG/);
    });
  }
});
