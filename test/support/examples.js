const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { filesIn } = require("../../dist/src/platform/package");
const { ROOT } = require("./processes");

const FOLDER = join(ROOT, "examples");
const EXAMPLES = filesIn("examples", ".json");

/** The flow of the example whose file name starts with `number`. */
const example = (number) =>
  JSON.parse(
    readFileSync(
      join(
        FOLDER,
        EXAMPLES.find((name) => name.startsWith(number)),
      ),
      "utf8",
    ),
  );

module.exports = { EXAMPLES, example };
