// Short messages at the foot of the window: a refusal, a copied link, a lost connection.
import { all, first } from "./dom.mjs";

/** @typedef {"info" | "refusal" | "offline" | "storage"} Kind */

/** @param {Kind} kind */
export function clear(kind) {
  for (const old of all(`#messages .${kind}`)) old.remove();
}

/**
 * Replaces the last message of its kind. With `seconds` it goes by itself.
 * @param {Kind} kind
 * @param {string} text
 * @param {{seconds?: number, actions?: Record<string, () => unknown>}} options `actions` are buttons, by label.
 */
export function show(kind, text, { seconds, actions = {} } = {}) {
  clear(kind);
  const message = Object.assign(document.createElement("div"), { className: `message ${kind}` });
  message.append(Object.assign(document.createElement("p"), { textContent: text }));
  for (const [label, action] of Object.entries({ ...actions, Close: () => message.remove() })) {
    const button = Object.assign(document.createElement("button"), { className: "button", textContent: label });
    button.addEventListener("click", () => action());
    message.append(button);
  }
  first("#messages")?.append(message);
  if (seconds) setTimeout(() => message.remove(), seconds * 1000);
}
