const { readdirSync } = require("node:fs");
const { join } = require("node:path");
const { ROOT, npm, scratch } = require("./processes");

/** Packs the tree as it is built. It builds nothing, since other tests may be using dist. */
async function pack() {
  const folder = scratch();
  await npm(ROOT, "pack", "--ignore-scripts", "--pack-destination", folder);
  return join(folder, readdirSync(folder)[0]);
}

module.exports = { pack };
