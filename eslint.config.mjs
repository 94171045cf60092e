// Besides the usual rules, these hold the scripts and style sheets to the oldest browsers, which package.json lists.
import css from "@eslint/css";
import js from "@eslint/js";
import mdn from "@mdn/browser-compat-data/forLegacyNode";
import compat from "eslint-plugin-compat";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import { createRequire } from "node:module";

const { browserslist } = createRequire(import.meta.url)("./package.json");
const oldest = browserslist.map((query) => query.replace("ios_saf", "safari_ios").split(" >= "));

function worksInAll({ support }) {
  const isPlain = (entry) => !(entry.flags || entry.prefix || entry.alternative_name);
  const since = (entry) => Number.parseFloat(String(entry.version_added).replace("≤", ""));
  return oldest.every(([browser, version]) =>
    [support[browser]].flat().some((entry) => isPlain(entry) && since(entry) <= Number(version)),
  );
}

/**
 * eslint-plugin-compat cannot tell what `text.toWellFormed` belongs to. So a name is refused wherever it stands, if
 * MDN has it on nothing old enough. Names of one word, such as `range`, are left out, as our own objects have them too.
 */
function tooNewMembers() {
  const members = Object.entries({ ...mdn.api, ...mdn.javascript.builtins }).flatMap(([object, features]) =>
    Object.entries(features)
      .filter(([, feature]) => feature.__compat)
      .map(([key, feature]) => ({
        object,
        key,
        name: key.replace("_static", ""),
        works: worksInAll(feature.__compat),
      })),
  );
  const oldEnough = new Set(members.filter(({ works }) => works).map(({ name }) => name));
  const refused = members.flatMap(({ object, key, name, works }) => {
    if (key.endsWith("_static")) return works ? [] : { object, property: name };
    return /[a-z][A-Z]/.test(name) && !oldEnough.has(name) ? { property: name } : [];
  });
  const message = "It is too new for the browsers in package.json.";
  return [...new Map(refused.map((one) => [JSON.stringify(one), { ...one, message }])).values()];
}

export default defineConfig(
  globalIgnores([".venv", "build", "dist"]),
  {
    files: ["epiheed/**/*.mjs", "benchmarks/**/*.mjs"],
    extends: [js.configs.recommended],
    languageOptions: { globals: globals.browser },
    rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" },
  },
  {
    files: ["epiheed/**/*.mjs"],
    extends: [compat.configs["flat/recommended"]],
    languageOptions: { ecmaVersion: 2021 }, // 2022 has static blocks, which need Safari 16.4
    settings: { lintAllEsApis: true, ignoreConditionalChecks: true },
    rules: { "no-restricted-properties": ["error", ...tooNewMembers()] },
  },
  {
    files: ["epiheed/dashboard/assets/**/*.css"],
    plugins: { css },
    language: "css/css",
    rules: {
      // This rule goes by years, and 2021 is the last whose features are all in Safari 15.4. Of those allowed here,
      // Firefox lacks :has before 121, and Safari overflow-anchor. So use those two only to refine a page that works.
      "css/use-baseline": [
        "error",
        {
          available: 2021,
          allowProperties: ["color-scheme", "outline", "overflow-anchor"],
          allowPropertyValues: { "overflow-wrap": ["anywhere"] },
          allowSelectors: ["focus-visible", "has"],
          allowUnits: ["dvh"],
        },
      ],
    },
  },
);
