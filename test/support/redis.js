/** A real Redis server on a free loopback port, and workers for it. */
const { CLI, freePort, launch, onPath, scratch } = require("./processes");
const { until } = require("./runtime");

const REDIS_SERVER = onPath("redis-server");

/** `options` gives more arguments for a port. The server keeps nothing on disk, so a restart empties it. */
async function startRedis(options = (port) => ["--port", port]) {
  const port = String(await freePort());
  const redis = { port, url: `redis://127.0.0.1:${port}` };
  redis.start = async () => {
    const server = launch(REDIS_SERVER, ["--bind", "127.0.0.1", "--save", "", "--dir", scratch(), ...options(port)]);
    await until(() => server.out.includes("Ready to accept"), "Redis to start");
    redis.stop = () => server.stop("SIGKILL");
    return redis;
  };
  return redis.start();
}

async function startWorker(url, { env, args = [], cli = CLI, cwd } = {}) {
  const worker = launch(process.execPath, [cli, "worker", "--redis", url, "--workers", "1", ...args], { env, cwd });
  await until(() => worker.err.includes("ready"), "a worker to start");
  return worker;
}

module.exports = { REDIS_SERVER, startRedis, startWorker };
