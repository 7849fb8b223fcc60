/** Files of other people that the tests read, but that may not be copied into the project. */
const { existsSync } = require("node:fs");
const { join } = require("node:path");

/** The path of a folder of ../shared. Where that folder is absent, the test skips. */
function sharedFolder(test, name) {
  const folder = join(__dirname, "../../../shared", name);
  if (existsSync(folder)) return folder;
  console.log("      skipped: the sample files are not beside this checkout");
  return test.skip();
}

module.exports = { sharedFolder };
