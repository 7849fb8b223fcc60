import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

const NODES = { regex: "(^|/)nodes/", message: "src/ is the simulator: it may not import from nodes/." };
const NODE_RED = { regex: "^(node-red|@node-red/)", message: "Within src/, only src/cli may use Node-RED." };
const CLI = { regex: "(^|/)cli/", message: "Nothing imports the command line, which loads Node-RED." };
const TESTS = { regex: "(^|/)test/", message: "The product may not import from test/." };

/** The layout's import rule, for static and dynamic imports alike. */
const forbid = (...patterns) => ({
  "no-restricted-imports": ["error", { patterns }],
  "no-restricted-syntax": [
    "error",
    ...patterns.map(({ regex, message }) => ({
      selector: `ImportExpression[source.value=/${regex.replaceAll("/", "\\u002F")}/]`,
      message,
    })),
  ],
});

export default defineConfig(
  { ignores: ["dist", ".node-red"] },
  js.configs.recommended,
  { files: ["**/*.js", "**/*.mjs"], languageOptions: { globals: { ...globals.node, ...globals.mocha } } },
  { files: ["**/*.js"], languageOptions: { sourceType: "commonjs" } },
  {
    files: ["test/browser/**", "test/support/editor.js"],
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
  { files: ["src/**"], rules: forbid(NODES, NODE_RED, CLI, TESTS) },
  { files: ["src/cli/**"], rules: forbid(NODES, TESTS) },
  { files: ["nodes/**"], rules: forbid(CLI, TESTS) },
);
