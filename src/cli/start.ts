// `npm start`: Node-RED with this package and the starter flow, in a user folder that git ignores.
import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { messageOf, quote, WbanError } from "../base/errors";
import { PACKAGE_ROOT } from "../platform/package";
import { findNodeRed } from "./find-node-red";
import { say } from "./output";
import { linkPackage } from "./runtime";

const userDir = resolve(process.env.WBAN_USER_DIR ?? join(PACKAGE_ROOT, ".node-red"));

const SETTINGS = `// Yours to edit: "npm start" never overwrites this file. See https://nodered.org/docs/user-guide/runtime/configuration
module.exports = {
  uiHost: "127.0.0.1",
  flowFile: "flows.json",
  flowFilePretty: true,
  credentialSecret: "${randomBytes(24).toString("hex")}",
  telemetry: { enabled: false, updateNotification: false },
  editorTheme: {
    tours: false,
    palette: { categories: ["WBAN", "WBAN_network", "subflows", "common", "function", "network", "sequence", "parser", "storage"] },
  },
};
`;

function writeOnce(name: string, content: string | Buffer): void {
  if (!existsSync(join(userDir, name))) writeFileSync(join(userDir, name), content, { flag: "wx" });
}

/** "npm start 1881" is the same in every shell. "--port 1881" and the variable PORT work too. */
function chosenPort(): string {
  const options = { port: { type: "string", short: "p" } } as const;
  const { values, positionals } = parseArgs({ options, allowPositionals: true, strict: false });
  const port = String(values.port ?? (positionals[0] || process.env.PORT || "1880"));
  if (/^\d+$/.test(port) && Number(port) <= 65_535) return port;
  throw new WbanError(`${quote(port)} is not a port. Give a number up to 65535, as in "npm start 1881".`);
}

function start(): void {
  const port = chosenPort();
  mkdirSync(userDir, { recursive: true });
  linkPackage(userDir);
  writeOnce("settings.js", SETTINGS);
  writeOnce("flows.json", readFileSync(join(PACKAGE_ROOT, "examples", "00 Start here.json")));

  // Node-RED runs in this process, so it receives Ctrl-C itself and closes its nodes on every operating system.
  const program = join(findNodeRed(), "red.js");
  const settings = join(userDir, "settings.js");
  process.argv = [process.execPath, program, "--userDir", userDir, "--settings", settings, "--port", port];
  process.chdir(userDir);
  createRequire(__filename)(program);
}

try {
  start();
} catch (error) {
  say(messageOf(error));
  process.exit(1);
}
