const { spawnSync } = require("node:child_process");
const { join } = require("node:path");
const { scratch } = require("../support/processes");

const source = (name) => join(__dirname, "peers", name);

/** Some machines pin OpenBLAS to an old processor, which would slow NumPy. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^OPENBLAS_(CORETYPE|L2_SIZE)$/.test(name)),
);
const attempt = (command, ...args) => spawnSync(command, args, { encoding: "utf8", env });

/** Each peer that is installed, as {peer, name, command}. Every NumPy that can be found runs, and the fastest counts. */
function findPeers() {
  const versionIn = (python, module, expression) =>
    attempt(python, "-c", `import ${module}; print(${expression})`).stdout?.trim();
  const pythons = (module, expression) =>
    new Map(
      ["python3", "/usr/bin/python3"]
        .map((python) => [versionIn(python, module, expression), python])
        .filter(([version]) => version),
    );
  const binary = join(scratch(), "itpp");
  const compiled = attempt("g++", "-O3", "-march=native", source("itpp_peer.cpp"), "-litpp", "-o", binary).status === 0;
  return [
    ...[...pythons("numpy", "numpy.__version__")].map(([version, python]) => ({
      peer: "numpy",
      name: `NumPy ${version}`,
      command: [python, source("numpy_peer.py")],
    })),
    ...(compiled ? [{ peer: "it++", name: "IT++", command: [binary] }] : []),
    ...[...pythons("gnuradio.gr", "gnuradio.gr.version()")].map(([version, python]) => ({
      peer: "gnuradio",
      name: `GNU Radio ${version}`,
      command: [python, source("gnuradio_peer.py")],
    })),
  ];
}

const runPeer = ({ command }, workload, count) =>
  JSON.parse(
    attempt(...command, workload, String(count))
      .stdout.trim()
      .split("\n")
      .at(-1),
  );

module.exports = { findPeers, runPeer };
