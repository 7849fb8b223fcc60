import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import { builtinModules } from "node:module";
import typescript from "typescript-eslint";
import { rules } from "./test/lint/layers.mjs";

const NODE_RED = { regex: "^(node-red|@node-red/)", message: "src/ is the simulator: it may not load Node-RED." };

const PLATFORM = "Only src/platform may use Node.js itself, so that the rest can run in a browser too.";
const NODE_JS = { regex: `^(node:|(${[...builtinModules, "piscina"].join("|")})$)`, message: PLATFORM };
const NODE_GLOBALS = ["process", "__dirname", "setImmediate", "SharedArrayBuffer"].map((name) => ({
  name,
  message: PLATFORM,
}));
const TIMERS = ["setTimeout", "setInterval"].map((name) => ({ name, message: "Use host.timers." }));

export default defineConfig(
  { ignores: ["dist", ".node-red", "**/._*"] },
  js.configs.recommended,
  { files: ["**/*.js", "**/*.mjs"], languageOptions: { globals: { ...globals.node, ...globals.mocha } } },
  { files: ["**/*.js"], languageOptions: { sourceType: "commonjs" } },
  {
    files: ["test/browser/**", "test/support/{editor,layout,page}.js", "test/package/palette.test.js"],
    languageOptions: { globals: { ...globals.browser, RED: "readonly" } },
  },
  {
    files: ["**/*.ts"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }],
      "@typescript-eslint/unbound-method": "off",
    },
  },
  {
    // AssemblyScript's numbers are all one type to TypeScript, and its 64-bit literals are exact.
    files: ["src/dsp/assembly/*.ts"],
    extends: [typescript.configs.disableTypeChecked],
    rules: { "no-loss-of-precision": "off" },
  },
  {
    files: ["src/**", "nodes/**"].map((folder) => `${folder}/*.{ts,mjs}`),
    plugins: { layers: { rules } },
    rules: { "layers/order": "error", "layers/no-circle": "error" },
  },
  {
    files: ["src/**"],
    ignores: ["src/cli/**"],
    rules: { "no-restricted-imports": ["error", { patterns: [NODE_RED] }] },
  },
  {
    // The command line, the cluster and the build run only on Node.js.
    files: ["src/**", "nodes/**"],
    ignores: ["src/{platform,cli,cluster}/**", "nodes/build/**"],
    rules: {
      "no-restricted-imports": ["error", { patterns: [NODE_JS, { ...NODE_RED, allowTypeImports: true }] }],
      "no-restricted-globals": ["error", ...NODE_GLOBALS],
    },
  },
  {
    // In the runtime, a timer that throws ends Node-RED.
    files: ["nodes/*/node.ts", "nodes/runtime/**/*.ts"],
    rules: { "no-restricted-globals": ["error", ...NODE_GLOBALS, ...TIMERS] },
  },
);
