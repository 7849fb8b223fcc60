// `npm start`: Node-RED with this package and the starter flow, in a user folder that git ignores.
import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { PACKAGE_ROOT } from "../base/package";
import { findNodeRed } from "./find-node-red";
import { linkPackage } from "./runtime";

const userDir = resolve(process.env.WBAN_USER_DIR ?? join(PACKAGE_ROOT, ".node-red"));
const port = process.env.PORT || "1880";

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

if (!/^\d+$/.test(port) || Number(port) > 65_535) {
  process.stderr.write(`PORT: "${port}" is not a port. Set a number up to 65535, such as 1881.\n`);
  process.exit(1);
}
mkdirSync(userDir, { recursive: true });
linkPackage(userDir);
writeOnce("settings.js", SETTINGS);
writeOnce("flows.json", readFileSync(join(PACKAGE_ROOT, "examples", "00 Start here.json")));

const command = [
  join(findNodeRed(), "red.js"),
  "--userDir",
  userDir,
  "--settings",
  join(userDir, "settings.js"),
  "--port",
  port,
];
const child = spawn(process.execPath, command, { stdio: "inherit", cwd: userDir });
for (const signal of ["SIGINT", "SIGTERM"] as const) process.on(signal, () => child.kill(signal));
child.on("exit", (code) => process.exit(code ?? 0));
