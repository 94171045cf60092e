// The editor of a model's document: its keys, going to a line, and keeping what was typed from being lost.
import * as commands from "../commands.mjs";
import { around, first, painted } from "../dom.mjs";
import * as session from "../session.mjs";
import { say } from "../words.mjs";

const editor = () => /** @type {HTMLTextAreaElement | null} */ (first("#model-form textarea"));

/** @param {string} number Counted from 1. */
function showLine(number) {
  const field = editor();
  if (!field) return;
  const lines = field.value.split("\n");
  const before = lines.slice(0, Number(number) - 1);
  const start = before.join("\n").length + Math.min(before.length, 1);
  field.focus();
  field.setSelectionRange(start, start + (lines[before.length]?.length ?? 0), "backward");
  field.scrollTo(0, (field.scrollHeight * (before.length + 0.5)) / lines.length - field.clientHeight / 2);
}

/** @param {string} name Of the model. */
function saveModel(name) {
  const href = URL.createObjectURL(new Blob([editor()?.value ?? ""], { type: "application/toml" }));
  commands.save(href, name, "toml");
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

document.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey) || !around(event, "#model-form")) return;
  first("#model-form [data-submit]")?.click();
});

document.addEventListener("click", async (event) => {
  if (!around(event, "#model-editor-title")) return;
  await painted();
  await session.settled();
  first("#model-editor[open]")?.scrollIntoView({ block: "nearest" });
});

let isTyped = false; // since the server last had the text
document.addEventListener("input", (event) => (isTyped ||= Boolean(around(event, "#model-form"))));
session.onDrawn(async (edits) => {
  if (!edits.some(({ key }) => key.startsWith("model-"))) return;
  isTyped = false;
  await painted();
  if (first("#notes .notice")) window.scrollTo(0, 0); // where it says what the edit has cost the scenario
});
window.addEventListener("beforeunload", (event) => isTyped && editor() && event.preventDefault());

function openModel() {
  const isUnapplied = isTyped || first("#model-problems li");
  if (isUnapplied && !window.confirm(say("The file replaces your text, which has not been applied. Go on?"))) return;
  void commands.run("upload", "model-file", "");
}

commands.add({ openModel, saveModel, showLine });
