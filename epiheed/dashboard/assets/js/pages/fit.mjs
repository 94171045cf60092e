// Data files. The server reads one and forgets it, so this tab holds on to the file and sends it again
// whenever the user corrects how it is read.
import { lost } from "../mailboxes.mjs";
import * as commands from "../commands.mjs";
import { first } from "../dom.mjs";
import { taking } from "../entries.mjs";
import * as session from "../session.mjs";
import * as storage from "../storage.mjs";
import * as firstRows from "./first-rows.mjs";
import { say } from "../words.mjs";

/**
 * @typedef {object} Source As in views/fit/loaded.py.
 * @property {string} name
 * @property {boolean} [folder]
 * @property {string} [upload]
 * @property {string | null} [adds]
 * @property {string | null} [deaths]
 * @property {string | null} [purpose]
 * @property {string} [task]
 * @property {Record<string, string | string[] | null>} [given]
 * @property {Reading | null} [reading]
 */

/**
 * @typedef {object} Reading As in use_cases/reading.py.
 * @property {Record<string, Record<string, string>>} options
 * @property {Record<string, string>} choices
 * @property {Record<string, string>} [nouns]
 */

const ENDINGS = ".csv,.tsv,.txt,.json,.jsonl,.xlsx,.xlsm,.xls,.ods";
const LARGEST = 128 * 2 ** 20;
const COLUMNS = [
  "date_column",
  "region_column",
  "region",
  "where",
  "column",
  "sum",
  "version_column",
  "measure",
  "part",
];
const OF_DATES = ["dates", "weeks", "dated", "first_date"];
const OF_COUNTS = ["kind", "covers", "decimal", "restarts", "blanks"];
/** @type {Record<string, string[]>} A new choice outdates those that were made in its light. */
const OUTDATES = {
  sheet: ["rows", ...COLUMNS, ...OF_DATES, ...OF_COUNTS, "unreadable"],
  encoding: COLUMNS,
  rows: ["column", "sum", "part", ...OF_COUNTS],
  date_column: OF_DATES,
  region_column: ["region", "part"],
  region: ["part"],
  where: ["part"],
  measure: ["kind", "part", "restarts"],
  column: ["rows", "sum", ...OF_COUNTS],
  sum: ["column", "part"],
};
/** These are lists, which a control gives as lines. */
const LISTS = ["where", "sum"];

/** Choices about a file's dates and place, which hold for every series that is read from the same sheet. */
const SHARED = ["encoding", "date_column", ...OF_DATES, "region_column", "region", "version_column"];

/** @type {Map<string, {file: Blob, cells?: Blob, opened?: string}>} By upload. See pages/fit/packed.py for `cells`. */
const files = new Map();
/** @type {Set<string>} The slots whose column of deaths is to be read too. */
const awaitingDeaths = new Set();

/**
 * @param {string} slot
 * @param {Source} source
 */
async function read(slot, { name, folder = false, upload = "", adds = null, given = {}, purpose = null, task = "" }) {
  const kept = folder ? { file: new Blob() } : files.get(upload);
  if (!kept) throw new Error(say("The file was not kept. Upload it again to change how it is read."));
  document.body.dataset.busy = "true";
  const head = JSON.stringify({ name, folder, upload, adds, given, purpose, task });
  const opened = JSON.stringify([given.sheet ?? null, given.encoding ?? null]);
  const type = "application/octet-stream";
  const body = new Blob([head, "\n", (kept.opened === opened && kept.cells) || kept.file], { type });
  const request = { method: "POST", body, headers: { Accept: type } };
  const response = await fetch(`${session.base()}_read`, request).catch(() => null);
  if (!response || [502, 503, 504].includes(response.status)) throw lost();
  if (!response.ok) {
    const refusal = await response.json().catch(() => ({}));
    throw new Error(refusal.error ?? say("The server failed ({status}).", { status: response.status }));
  }
  const reply = await response.arrayBuffer().catch(() => null);
  if (!reply) throw lost();
  const bytes = new Uint8Array(reply);
  const end = bytes.indexOf("\n".charCodeAt(0));
  if (end + 1 < bytes.length) Object.assign(kept, { cells: new Blob([bytes.subarray(end + 1)]), opened });
  const source = JSON.parse(new TextDecoder().decode(bytes.subarray(0, end)));
  firstRows.bySlot.set(slot, source.reading.first_rows);
  source.reading.first_rows = null;
  await session.edit(`${purpose ?? "data"}-read.${slot}`, JSON.stringify(source));
}

/** @param {Source} source */
async function add(source, slot = String(Date.now())) {
  await read(slot, source);
  return slot;
}

/**
 * Keeps a copy, since a browser refuses to read a file that has been saved again since it was chosen.
 * @param {Blob} file
 * @param {Source} source
 * @param {string} [own] The slot of a file that has a purpose of its own.
 */
async function addFile(file, source, own) {
  if (file.size > LARGEST) throw new Error(say("The file is larger than 128 MiB. Keep only the rows that you need."));
  const upload = String(Date.now());
  files.set(upload, { file: new Blob([await file.arrayBuffer()]) });
  const slot = await add({ ...source, upload }, own);
  const inUse = sources().map(([, other]) => other.upload);
  for (const old of files.keys()) if (!inUse.includes(old)) files.delete(old);
  return slot;
}

/** @returns {[string, Source][]} Each with its slot. See views/fit/other_files.py for the second kind. */
const sources = () =>
  Object.entries(storage.read(["source.", "file."])).map(([key, text]) => [key.split(".")[1], JSON.parse(text)]);

/**
 * @param {string} slot
 * @returns {Source}
 */
const sourceOf = (slot) => sources().find(([each]) => each === slot)?.[1] ?? { name: "" };

/** @param {Source} source */
const ofSameFile = ({ name, upload }) =>
  sources().filter(([, other]) => other.name === name && other.upload === upload);

/** @param {string} slot The same file, read for the next column that is not loaded yet. */
function again(slot) {
  const source = sourceOf(slot);
  // A list's other columns are no counts. Its deaths, say, are found by another date or a condition.
  if (source.reading?.choices.rows === "cases") return add({ ...source, adds: "series" });
  // A disease or a case type has its own noun, and its deaths are in another column.
  const field = source.reading?.options.measure && !source.reading.nouns?.measure ? "measure" : "column";
  const taken = ofSameFile(source).map(([, { reading }]) => reading?.choices[field]);
  // A name in brackets stands for a layout, not for a column.
  const names = Object.keys(source.reading?.options[field] ?? {});
  const unused = names.find((name) => !taken.includes(name) && !name.startsWith("("));
  return add({ ...source, adds: "series", given: { ...source.given, [field]: unused ?? null, sum: null, kind: null } });
}

/**
 * @param {string} slot
 * @param {string} field
 * @param {string} value
 */
async function choose(slot, field, value) {
  const chosen = sourceOf(slot);
  const lines = value.split("\n").filter(Boolean);
  const answers = { [field]: LISTS.includes(field) || lines.length > 1 ? lines : value };
  // Rows that have a column of counts hold counts, even if that column looks like dates.
  if (field === "column" && !value.startsWith("(")) answers.rows = "counts";
  for (const [each, source] of ofSameFile(chosen)) {
    const isSame = (/** @type {string} */ name) => source.reading?.choices[name] === chosen.reading?.choices[name];
    // Two series from one column differ in their rows. Those from two columns are of the same rows.
    const isShared = field === "where" ? !isSame("column") : SHARED.includes(field);
    const shares =
      isShared && isSame("sheet") && !(field === "date_column" && chosen.reading?.choices.rows === "cases");
    if (each !== slot && !shares) continue;
    const holding = Object.entries(source.given ?? {}).filter(([choice]) => !OUTDATES[field]?.includes(choice));
    await read(each, { ...source, given: { ...Object.fromEntries(holding), ...answers } });
  }
  await addDeaths(slot);
}

/** @param {string} slot Its deaths are read with the same answers, once its questions are settled. */
async function addDeaths(slot) {
  const { name, upload, given, deaths } = sourceOf(slot);
  if (!deaths || !awaitingDeaths.delete(slot)) return;
  await add({ name, upload, given: { ...given, column: deaths, sum: null, kind: null } });
}

/**
 * @param {File} file
 * @param {string} reads With "series" or "deaths" it is added to those loaded. With "both" it replaces them, as it does
 *   by default, and a column of deaths beside the cases is read too.
 */
async function upload(file, reads) {
  const slot = await addFile(file, { name: file.name, adds: ["series", "deaths"].includes(reads) ? reads : null });
  if (reads === "both") awaitingDeaths.add(slot);
  await addDeaths(slot);
}

commands.add({
  async dataFile(reads) {
    const file = await commands.pickFile(ENDINGS);
    if (file) await taking(upload(file, reads));
  },
  async otherFile(argument) {
    const { slot, purpose, task } = JSON.parse(argument);
    const file = await commands.pickFile(ENDINGS);
    if (file) await taking(addFile(file, { name: file.name, purpose, task }, slot));
  },
  districtsOf(slot) {
    const { name, upload = "", given } = sourceOf(slot);
    const kept = files.get(upload);
    if (!kept) throw new Error(say("The file was not kept. Upload it again."));
    const answers = { ...given, region: null, part: null };
    return taking(addFile(kept.file, { name, purpose: "districts", given: answers }, "districts"));
  },
  dataPasted() {
    const cells = /** @type {HTMLTextAreaElement} */ (first("[name=pasted]")).value;
    return taking(addFile(new Blob([cells]), { name: "Pasted cells", adds: "series" }));
  },
  dataAgain: (slot) => taking(again(slot)),
  dataAfresh: (slot) => taking(read(slot, { ...sourceOf(slot), given: {} })),
  "data-folder": (name) => taking(add({ name, folder: true, adds: "series" })),
  "data-choice"(value, key) {
    const [, slot, field] = String(key).split(".");
    return taking(choose(slot, field, value));
  },
  dataAnswer: (answer) => taking(choose(.../** @type {[string, string, string]} */ (JSON.parse(answer)))),
});
