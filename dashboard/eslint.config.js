import js from "@eslint/js";
import globals from "globals";

const PARSES_MARKUP =
  "/^(innerHTML|outerHTML|insertAdjacentHTML|setHTMLUnsafe|parseHTMLUnsafe|createContextualFragment|DOMParser|srcdoc)$/";
const message = "Names come from files and events. Build nodes with h(), which sets them as text.";

export default [
  { ignores: ["target"] },
  js.configs.recommended,
  {
    languageOptions: { globals: { ...globals.browser, echarts: "readonly" } },
    rules: {
      eqeqeq: ["error", "always", { null: "ignore" }],
      "no-eval": "error",
      "no-implied-eval": "error",
      "no-new-func": "error",
      "no-script-url": "error",
      "no-var": "error",
      "prefer-const": "error",
      "no-restricted-properties": [
        "error",
        { object: "document", property: "write", message },
        { object: "document", property: "writeln", message },
      ],
      "no-restricted-syntax": [
        "error",
        { selector: `Identifier[name=${PARSES_MARKUP}]`, message },
        { selector: `Literal[value=${PARSES_MARKUP}]`, message },
      ],
    },
  },
];
