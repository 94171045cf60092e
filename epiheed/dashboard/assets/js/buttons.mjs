// Buttons, links, forms and folds. Each says what it does in its data attributes; see components/ui/inputs.py.
import * as commands from "./commands.mjs";
import { all, around, first } from "./dom.mjs";
import * as entries from "./entries.mjs";
import * as session from "./session.mjs";

// A double click acts once. By its second click the page may have changed, and another button may lie under the mouse.
window.addEventListener(
  "click",
  (event) => {
    if (event.detail < 2 || !around(event, "button, a, summary, label, [type=checkbox], [role=option]")) return;
    event.preventDefault();
    event.stopImmediatePropagation();
  },
  true,
);

document.addEventListener("click", async (event) => {
  const target = around(event, "[data-edit], [data-submit], [data-do], a[data-page], a[data-open]");
  if (!target) return;
  if (target.matches("a")) {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return; // a new tab or window
    event.preventDefault();
  }
  const entry = entries.pending();
  if (!entry || (await entry)) act(target);
});

/** @param {HTMLElement} target What it does is read only now, since the last entry may have changed that. */
function act(target) {
  const { edit, submit, do: command, page, value = "", confirm } = target.dataset;
  if (confirm && !window.confirm(confirm)) return;
  if (submit) press(submit, fieldsOf(target.closest(".form") ?? document.getElementById(`${submit}-form`)));
  else if (edit) press(edit, value);
  else if (command) void commands.run(command, value, target);
  else if (page !== undefined) void session.turnTo(page);
  else void session.open(new URL(target.getAttribute("href") ?? "", location.href));
}

/**
 * On a slow connection an impatient user presses again, though the first press is still on its way.
 * @param {string} key
 * @param {string} value
 */
function press(key, value) {
  void (session.unanswered(key)?.value === value ? session.retry() : session.edit(key, value));
}

/** @param {Element | null} form A button outside it may send it too. */
function fieldsOf(form) {
  const fields = /** @type {HTMLInputElement[]} */ (form ? all("[name]", form) : []);
  return JSON.stringify(Object.fromEntries(fields.map((field) => [field.name, field.value])));
}

document.addEventListener("keydown", (event) => {
  const form = event.key === "Enter" && around(event, "input[name]")?.closest(".form");
  if (form) first("[data-submit]", form)?.click();
});

// A fold's content is built once it is opened.
document.addEventListener(
  "toggle",
  ({ target }) =>
    target instanceof HTMLDetailsElement && target.open && target.children.length < 2 && session.refresh(),
  true,
);
