// Data files. The server reads one and forgets it, so this tab holds on to the file and sends it again
// whenever the user corrects how it is read.
import { lost } from "../mailboxes.mjs";
import * as commands from "../commands.mjs";
import { first } from "../dom.mjs";
import * as session from "../session.mjs";
import * as storage from "../storage.mjs";

/**
 * @typedef {object} Source As in views/fit/loaded.py.
 * @property {string} name
 * @property {boolean} [folder]
 * @property {string | null} [deaths]
 * @property {Record<string, string | null>} [given]
 * @property {Reading | null} [reading]
 */

/**
 * @typedef {object} Reading As in model_core/data/series.py.
 * @property {Record<string, Record<string, string>>} options
 * @property {Record<string, string>} choices
 * @property {Record<string, string>} [nouns]
 */

const LARGEST = 128 * 2 ** 20;
const COLUMNS = ["date_column", "region_column", "region", "column", "measure", "part"];
/** @type {Record<string, string[]>} A new choice outdates those that were made in its light. */
const OUTDATES = {
  sheet: [...COLUMNS, "kind", "dates", "decimal", "weeks", "dated", "first_date", "restarts"],
  encoding: COLUMNS,
  date_column: ["dates", "weeks", "dated", "first_date"],
  region_column: ["region", "part"],
  region: ["part"],
  measure: ["kind", "part", "restarts"],
  column: ["kind", "decimal", "restarts"],
};

/** @type {Map<string, Blob | undefined>} By slot. */
const files = new Map();
/** @type {Set<string>} The slots whose column of deaths is to be read too. */
const awaitingDeaths = new Set();

/**
 * @param {string} slot
 * @param {Source} source
 */
async function read(slot, { name, folder = false, given = {} }) {
  const file = folder ? new Blob() : files.get(slot);
  if (!file) throw new Error("The file was not kept. Upload it again to change how it is read.");
  if (file.size > LARGEST) throw new Error("The file is larger than 128 MiB. Keep only the rows that you need.");
  document.body.dataset.busy = "true";
  const body = new Blob([JSON.stringify({ name, folder, given }), "\n", file], { type: "application/octet-stream" });
  const response = await fetch(`${session.base()}_read`, { method: "POST", body }).catch(() => null);
  if (!response || [502, 503, 504].includes(response.status)) throw lost();
  if (!response.ok) {
    const refusal = await response.json().catch(() => ({}));
    throw new Error(refusal.error ?? `The server failed (${response.status}).`);
  }
  await session.edit(`data-read.${slot}`, await response.text());
}

/**
 * @param {Blob | undefined} file
 * @param {Source} source
 */
async function add(file, source) {
  const slot = String(Date.now());
  files.set(slot, file);
  await read(slot, source);
  return slot;
}

/**
 * @param {string} slot
 * @returns {Source}
 */
const sourceOf = (slot) => JSON.parse(storage.read([`source.${slot}`])[`source.${slot}`] ?? "{}");

/** @param {string} slot The same file, read for the next column that is not loaded yet. */
function again(slot) {
  const source = sourceOf(slot);
  // A disease or a case type has its own noun, and its deaths are in another column.
  const field = source.reading?.options.measure && !source.reading.nouns?.measure ? "measure" : "column";
  const loaded = Object.values(storage.read(["source."])).map((text) => /** @type {Source} */ (JSON.parse(text)));
  const taken = loaded.filter(({ name }) => name === source.name).map(({ reading }) => reading?.choices[field]);
  // A name in brackets stands for a layout, not for a column.
  const names = Object.keys(source.reading?.options[field] ?? {});
  const unused = names.find((name) => !taken.includes(name) && !name.startsWith("("));
  return add(files.get(slot), { ...source, given: { ...source.given, [field]: unused ?? null, kind: null } });
}

/**
 * @param {string} slot
 * @param {string} field
 * @param {string} value
 */
async function choose(slot, field, value) {
  const source = sourceOf(slot);
  const holding = Object.entries(source.given ?? {}).filter(([choice]) => !OUTDATES[field]?.includes(choice));
  await read(slot, { ...source, given: { ...Object.fromEntries(holding), [field]: value } });
  await addDeaths(slot);
}

/** @param {string} slot Its deaths are read with the same answers, once its questions are settled. */
async function addDeaths(slot) {
  const { name, given, deaths } = sourceOf(slot);
  if (!deaths || !awaitingDeaths.delete(slot)) return;
  await add(files.get(slot), { name, given: { ...given, column: deaths, kind: null } });
}

commands.add({
  /** @param {string} also With "deaths", a column of deaths beside the cases is read too. */
  async dataFile(also) {
    const file = await commands.pickFile(".csv,.tsv,.txt,.json,.jsonl,.xlsx,.xlsm,.xls,.ods");
    if (!file) return;
    const slot = await add(file, { name: file.name });
    if (also === "deaths") awaitingDeaths.add(slot);
    await addDeaths(slot);
  },
  dataPasted() {
    const cells = /** @type {HTMLTextAreaElement} */ (first("[name=pasted]")).value;
    return add(new Blob([cells]), { name: "Pasted cells" });
  },
  dataAgain: again,
  dataAfresh: (slot) => read(slot, { ...sourceOf(slot), given: {} }),
  "data-folder": (name) => add(undefined, { name, folder: true }),
  "data-choice"(value, key) {
    const [, slot, field] = String(key).split(".");
    return choose(slot, field, value);
  },
  dataAnswer: (answer) => choose(.../** @type {[string, string, string]} */ (JSON.parse(answer))),
});
