// @ts-check
import js from "@eslint/js";
import globals from "globals";

// These are neither linted nor type-checked. Add none.
const UNCHECKED = [
  "static/js/accounts.js",
  "static/js/charts.js",
  "static/js/pages.js",
  "static/js/reports/certificate.js",
  "static/js/reports/choose.js",
  "static/js/table-file.js",
  "static/js/tray.js",
  "static/js/work/lists.js",
  "static/js/work/receive.js",
  "static/js/worksheet/cells.js",
  "static/js/worksheet/equipment.js",
  "static/js/worksheet/grids.js",
  "static/js/worksheet/handles.js",
  "static/js/worksheet/keyboard.js",
  "static/js/worksheet/keypad.js",
  "static/js/worksheet/loading.js",
  "static/js/worksheet/main.js",
  "static/js/worksheet/outcome.js",
  "static/js/worksheet/panels.js",
  "static/js/worksheet/preview.js",
  "static/js/worksheet/saving.js",
  "static/js/worksheet/scratch.js",
  "static/js/worksheet/server.js",
  "static/js/worksheet/sources.js",
  "static/js/worksheet/trouble.js",
  "static/js/worksheet/undo.js",
  "static/js/worksheet/visibility.js",
];

/** @type {import("eslint").Rule.RuleModule} */
const tsCheck = {
  create: (context) => ({
    Program() {
      if (context.sourceCode.lines[0] === "// @ts-check") return;
      context.report({ loc: { line: 1, column: 0 }, message: "Start the file with // @ts-check, or tsc will skip it." });
    },
  }),
};

export default [
  { ignores: [...UNCHECKED, ".venv", ".data", "build", "dist"] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    plugins: { soillab: { rules: { "ts-check": tsCheck } } },
    rules: { "soillab/ts-check": "error", "no-warning-comments": ["error", { terms: ["@ts-nocheck"] }] },
  },
];
