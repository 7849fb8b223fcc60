// `npm run screenshots` makes the pictures of the README and the tutorial.
// With a folder after `--`, it puts every lab, its bench, and every dialog there instead.
const { spawnSync } = require("node:child_process");
const { mkdirSync } = require("node:fs");
const { join } = require("node:path");
const { Editor, startServer } = require("../support/editor");
const { EXAMPLES, example } = require("../support/examples");
const { LabPage, shared } = require("../support/page");
const { ROOT } = require("../support/processes");

async function shootLab(editor, number, path, benchPath) {
  await editor.load(example(number).map((node) => ("cluster" in node ? { ...node, cluster: "" } : node)));
  await editor.runTab();
  await editor.settle();
  await editor.page.addStyleTag({ content: "#red-ui-notifications { display: none }" });
  await editor.page.screenshot({ path });
  await editor.openBench();
  await editor.settle();
  await editor.page.screenshot({ path: benchPath });
  await editor.page.keyboard.press("Escape");
}

async function shootPage(browser, path) {
  const lab = await LabPage.open(browser, shared(example("04")));
  await lab.typeName("Student 17");
  await lab.run();
  await lab.page.locator(".wban-answer").first().fill("About 2e-4, which agrees with the formula.");
  await lab.page.screenshot({ path });
  await lab.close();
}

async function shootDialogs(editor, folder, seen) {
  const nodes = await editor.page.evaluate(() => RED.nodes.filterNodes({}).map(({ id, type }) => ({ id, type })));
  for (const { id, type } of nodes) {
    if (!type.startsWith("wban-") || seen.has(type)) continue;
    seen.add(type);
    await editor.edit(id);
    await editor.page.screenshot({ path: join(folder, `${type}.png`) });
    await editor.finish("cancel");
  }
}

/** The tutorial's test takes the pictures as it follows the page. Gives the test's exit code. */
function shootTutorial() {
  const mocha = [require.resolve("mocha/bin/mocha.js"), join(__dirname, "tutorial.test.js")];
  const env = { ...process.env, WBAN_PICTURES: join(ROOT, "docs", "tutorial") };
  return spawnSync(process.execPath, mocha, { cwd: ROOT, env, stdio: "inherit" }).status ?? 1;
}

async function main(folder, ...numbers) {
  const server = await startServer();
  const editor = await Editor.open(server);
  if (folder) {
    mkdirSync(folder, { recursive: true });
    const seen = new Set();
    for (const number of numbers.length ? numbers : EXAMPLES.map((name) => name.slice(0, 2))) {
      await shootLab(editor, number, join(folder, `${number}.png`), join(folder, `${number}-bench.png`));
      await shootDialogs(editor, folder, seen);
    }
  } else {
    await shootLab(editor, "00", join(ROOT, "docs", "screenshot.png"), join(ROOT, "docs", "bench.png"));
    await shootLab(editor, "07", undefined, join(ROOT, "docs", "body.png"));
    await shootPage(editor.browser, join(ROOT, "docs", "page.png"));
  }
  for (const error of editor.errors) console.error(error);
  await editor.close();
  await server.stop();
  if (!folder) process.exitCode = shootTutorial();
}

main(...process.argv.slice(2));
