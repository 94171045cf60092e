// Turns a change in a box, list or switch into an edit.
import * as commands from "./commands.mjs";
import { elementOf } from "./dom.mjs";
import { taking } from "./entries.mjs";
import * as session from "./session.mjs";

/** @type {Map<string, {id: ControlId, value: unknown}>} By key, the controls that may be ahead of the server. */
const ahead = new Map();

/** The clientside callback of every control. */
export function controlsChanged() {
  for (const { prop_id: prop, value } of window.dash_clientside.callback_context.triggered) {
    if (prop.startsWith("{") && value !== null && value !== undefined) {
      changed(JSON.parse(prop.slice(0, prop.lastIndexOf("."))), value);
    }
  }
}

/**
 * @param {ControlId} id
 * @param {unknown} value
 */
function changed(id, value) {
  const key = id.edit ?? id.flip ?? "";
  const [action] = key.split(".");
  const text = asText(id, value);
  if (commands.has(action)) return void commands.run(action, text, key);
  ahead.set(key, { id, value });
  if (session.unanswered(key)?.value !== text) {
    const sending = session.edit(key, text);
    if (id.as === "box") void taking(sending);
  }
}

/**
 * @param {ControlId} id
 * @param {unknown} value
 */
function asText(id, value) {
  if (Array.isArray(value)) return value.join(id.as?.at(-1));
  return String(typeof value === "boolean" ? Number(value) : value);
}

// A page is drawn with the values that the server has had. A control that the user has moved since is put back.
session.onDrawn(() => {
  for (const [key, { id, value }] of ahead) {
    if (!session.unanswered(key)) ahead.delete(key);
    else if (elementOf(id)) window.dash_clientside.set_props(id, { [id.flip ? "checked" : "value"]: value });
  }
});

// Dash tells of a typed entry a moment after its box is left, by when a click on a button may have overtaken it.
/** @type {EventTarget | null} */
let typedIn = null;
document.addEventListener("input", ({ target }) => (typedIn = target), true);
document.addEventListener("keydown", ({ key }) => key === "Enter" && (typedIn = null), true);
document.addEventListener("focusout", ({ target }) => {
  const isBox = target instanceof HTMLInputElement || target instanceof HTMLTextAreaElement;
  if (target !== typedIn || !isBox || !target.id.includes('"as":"box"')) return;
  typedIn = null;
  changed(JSON.parse(target.id), target.value);
});

// A typed date counts on Enter or on leaving the field; one picked from the calendar counts at once.
let typing = false;
document.addEventListener("keydown", () => (typing = true), true);
document.addEventListener("pointerdown", () => (typing = false), true);
document.addEventListener("change", ({ target }) => {
  if (target instanceof HTMLInputElement && target.type === "date" && !typing) setTimeout(() => target.blur());
});
