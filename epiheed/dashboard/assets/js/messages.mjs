// Short messages at the foot of the window: a refusal, a copied link, a lost connection.
import { all, first } from "./dom.mjs";
import { say } from "./words.mjs";

/** @typedef {"info" | "refusal" | "offline" | "storage"} Kind */
/** @typedef {{label: string, checked: boolean, onChange: (checked: boolean) => unknown}} Box */

/** @param {Kind} kind */
export function clear(kind) {
  for (const old of all(`#messages .${kind}`)) old.remove();
}

/**
 * Replaces the last message of its kind. With `seconds` it goes by itself, unless it has a box to tick.
 * @param {Kind} kind
 * @param {string} text
 * @param {{seconds?: number, actions?: Record<string, () => unknown>, box?: Box}} options `actions` are buttons, by label.
 */
export function show(kind, text, { seconds, actions = {}, box } = {}) {
  clear(kind);
  const message = Object.assign(document.createElement("div"), { className: `message ${kind}` });
  message.append(Object.assign(document.createElement("p"), { textContent: text }));
  if (box) message.append(checkbox(box));
  for (const [label, action] of Object.entries({ ...actions, [say("Close")]: () => message.remove() })) {
    const button = Object.assign(document.createElement("button"), { className: "button", textContent: label });
    button.addEventListener("click", () => action());
    message.append(button);
  }
  first("#messages")?.append(message);
  if (box) first("input", message)?.focus();
  else if (seconds) setTimeout(() => message.remove(), seconds * 1000);
}

/** @param {Box} box */
function checkbox({ label, checked, onChange }) {
  const input = Object.assign(document.createElement("input"), { type: "checkbox", checked });
  input.addEventListener("change", () => onChange(input.checked));
  const row = document.createElement("label");
  row.append(input, label);
  return row;
}
