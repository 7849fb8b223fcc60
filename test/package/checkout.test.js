// The sources as they lie on a student's laptop: with Windows' line ends, and with the files that Finder and Explorer add.
const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const { mkdirSync, readFileSync, symlinkSync, writeFileSync } = require("node:fs");
const { dirname, join } = require("node:path");
const { ROOT, npm, runToEnd, scratch } = require("../support/processes");

const LITTER = [".DS_Store", "._a.ts", "._a.json", "._a.md", "._a.test.js", "Thumbs.db", "desktop.ini"];
const READ_PROJECT_FILES = ["unit/manifest", "unit/layouts", "unit/fast-obstacles", "flow/saved-work"];

const files = () => execFileSync("git", ["ls-files", "-z"], { cwd: ROOT, encoding: "utf8" }).split("\0").slice(0, -1);

describe("a checkout on Windows or macOS", () => {
  it("has no two names that differ only in letter case, and none that Windows refuses", () => {
    assert.equal(new Set(files().map((name) => name.toLowerCase())).size, files().length);
    const refused = /[<>:"|?*\\]|[ .](\/|$)|(^|\/)(con|prn|aux|nul|com\d|lpt\d)(\.|\/|$)/i;
    assert.deepEqual(
      files().filter((name) => refused.test(name)),
      [],
    );
  });

  it("builds with CRLF and litter in every folder, and passes the tests that read its files", async () => {
    const copy = join(scratch(), "my WBAN labs");
    for (const name of files()) {
      const [path, text] = [join(copy, name), readFileSync(join(ROOT, name), "latin1")];
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text.includes("\0") ? text : text.replace(/\r?\n/g, "\r\n"), "latin1");
      for (const litter of LITTER) writeFileSync(join(dirname(path), litter), "\0\x05\x16\x07Mac OS X");
    }
    symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"), "junction");
    // As the README has it: packing builds the package.
    await npm(copy, "pack");
    assert.ok(readFileSync(join(copy, "dist/src/cli/main.js"), "utf8").startsWith("#!/usr/bin/env node\n"));

    const tests = READ_PROJECT_FILES.map((name) => `test/${name}.test.js`);
    const mocha = [require.resolve("mocha/bin/mocha.js"), "--fgrep", "@slow", "--invert", ...tests];
    const { code, out, err } = await runToEnd(process.execPath, mocha, { cwd: copy });
    assert.equal(code, 0, out + err);
  });
});
