const assert = require("node:assert/strict");
const { spawn, spawnSync } = require("node:child_process");
const { once } = require("node:events");
const { existsSync, mkdtempSync, readFileSync, rmSync } = require("node:fs");
const { createServer } = require("node:net");
const { tmpdir } = require("node:os");
const { delimiter, join } = require("node:path");

const ROOT = join(__dirname, "..", "..");
const CLI = join(ROOT, "dist/src/cli/main.js");

/** A text file of the project, with LF line ends in any checkout. */
const projectText = (path) => readFileSync(join(ROOT, path), "utf8").replaceAll("\r\n", "\n");

const children = new Set();
const folders = [];
process.on("exit", () => {
  for (const child of children) child.kill();
  for (const folder of folders) rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
});

/** A folder that is removed when the tests end. */
function scratch() {
  folders.push(mkdtempSync(join(tmpdir(), "wban-test-")));
  return folders.at(-1);
}

/** Starts a program. Its output gathers in `out` and `err`, and `ended` gives its exit code. */
function launch(command, args, options = {}) {
  const child = spawn(command, args, {
    ...options,
    env: { ...process.env, ...options.env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  children.add(child);
  const running = { out: "", err: "", ended: once(child, "close").then(([code]) => (children.delete(child), code)) };
  child.stdout.setEncoding("utf8").on("data", (text) => (running.out += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (running.err += text));
  running.stop = (signal) => (child.kill(signal), running.ended);
  return running;
}

async function runToEnd(command, args, options) {
  const running = launch(command, args, options);
  return { code: await running.ended, out: running.out, err: running.err };
}

/** On Windows, npm is a batch file that only a shell can start. Within an npm script, its program is known. */
async function npm(cwd, ...args) {
  const [command, ...before] = process.env.npm_execpath ? [process.execPath, process.env.npm_execpath] : ["npm"];
  const { code, out, err } = await runToEnd(command, [...before, "--no-audit", "--no-fund", ...args], { cwd });
  assert.equal(code, 0, err);
  return out;
}

const wban = (args, options) => runToEnd(process.execPath, [CLI, ...args], options);

/** Linux, macOS and Windows give connections ports from 32768 up. Such a port could be taken before its server starts. */
const PORTS = { first: 21_000, count: 1000 };

function listening(port) {
  const server = createServer().listen(port, "127.0.0.1").unref();
  return once(server, "listening").then(
    () => server,
    () => undefined,
  );
}

/** Other test processes leave the port alone, because this one listens on a companion port until it ends. */
async function freePort() {
  for (let port = PORTS.first; port < PORTS.first + PORTS.count; port++) {
    const trial = (await listening(port + PORTS.count)) && (await listening(port));
    if (trial) return new Promise((resolve) => trial.close(() => resolve(port)));
  }
  assert.fail(`No port is free among the ${PORTS.count} from ${PORTS.first}.`);
}

const onPath = (...names) =>
  names
    .flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)))
    .flatMap((path) => (process.platform === "win32" ? `${path}.exe` : path))
    .find((path) => existsSync(path));

/** Skips a test whose tool is missing, except where WBAN_NO_SKIP says that every tool must be there. */
function need(test, found, what) {
  if (found) return;
  if (process.env.WBAN_NO_SKIP) throw new Error(`${what} is missing`);
  console.log(`      skipped: ${what} is missing`);
  test.skip();
}

/** Windows cannot send a signal to another process, and has no ps. */
const needPosix = (test) => need(test, process.platform !== "win32", "POSIX");

/** A Python that can import these modules, if there is one. */
const pythonWith = (modules) =>
  ["/usr/bin/python3", "python3", "python"].find(
    (python) => spawnSync(python, ["-c", `import ${modules}`]).status === 0,
  );

module.exports = {
  pythonWith,
  CLI,
  ROOT,
  freePort,
  launch,
  need,
  needPosix,
  npm,
  onPath,
  projectText,
  runToEnd,
  scratch,
  wban,
};
