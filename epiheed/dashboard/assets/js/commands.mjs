// What only the browser can do: the clipboard, files and images. A button names one in `data-do`.
import { asFailure, ask } from "./mailboxes.mjs";
import { first, plotIn } from "./dom.mjs";
import * as messages from "./messages.mjs";
import * as session from "./session.mjs";
import { say } from "./words.mjs";

/** @typedef {(argument: string, origin: HTMLElement | string) => unknown} Command */

const LARGEST_SCENARIO = 2 ** 20;

/** @type {Record<string, Command>} */
const commands = {
  copy: copyLink,
  copyText,
  download,
  image,
  language: session.speak,
  restart: () => session.restart(),
  upload,
  skip: () => first("#main")?.focus(),
  panel(_, button) {
    const closed = document.body.classList.toggle("panel-closed");
    if (button instanceof HTMLElement) button.setAttribute("aria-expanded", String(!closed));
  },
};

/** @param {string} name */
export const has = (name) => Object.hasOwn(commands, name);

/** @param {Record<string, Command>} more A page's own. */
export const add = (more) => void Object.assign(commands, more);

/**
 * @param {string} name
 * @param {string} argument
 * @param {HTMLElement | string} origin The button that was pressed, or the key of the control that was changed.
 */
export async function run(name, argument, origin) {
  try {
    await session.settled();
    await commands[name](argument, origin);
  } catch (error) {
    const isRefusal = error instanceof Error && error.name === "Error"; // and not a TypeError, say
    messages.show("refusal", (isRefusal ? error : asFailure(error)).message);
    void session.refresh(); // which puts a control back as it was
  }
}

// It stays in the page, since Safari on an iPhone may not tell a detached one what was chosen.
const picker = Object.assign(document.createElement("input"), { type: "file", hidden: true });
document.body.append(picker);

/**
 * @param {string} accept
 * @returns {Promise<File | undefined>}
 */
export function pickFile(accept) {
  Object.assign(picker, { accept, value: "" }); // emptied, so that the same file can be chosen again
  picker.click();
  return new Promise((done) => (picker.onchange = picker.oncancel = () => done(picker.files?.[0])));
}

/** @type {Promise<unknown>} */
let downloading = Promise.resolve();

/** @param {string} name One waits for another, as Dash would drop the earlier. */
function download(name) {
  const next = () => ask("file", { ...session.visit(), name });
  return (downloading = downloading.then(next, next));
}

/** @param {string} given Without one, it is the page's own. */
async function copyLink(given) {
  const link = given || session.shareableLink();
  const box = given ? undefined : reportsBox();
  if (link === null) {
    const actions = { [say("Save file")]: () => run("download", "scenario.json", "") };
    return messages.show("info", say("This scenario is too large for a link. Share it as a file."), { actions, box });
  }
  const copied = await toClipboard(link);
  const copiedWords = box?.checked ? say("Link copied, with the weekly reports.") : say("Link copied.");
  const done = copied ? copiedWords : say("Copy this link: {link}", { link });
  if (!/^(localhost|127\.[\d.]+|\[::1\]|0\.0\.0\.0)$/.test(new URL(link).hostname)) {
    return messages.show("info", done, { seconds: copied ? 4 : 0, box });
  }
  /** @type {Record<string, () => unknown>} */
  const actions = session.keyPort() ? { [say("Open to the room…")]: () => run("room", "room-offer", "") } : {};
  messages.show("info", `${done} ${say("It opens on this computer only.")}`, { seconds: 20, actions, box });
}

/** @returns {messages.Box | undefined} A change to it copies the link anew. */
function reportsBox() {
  const checked = session.sharesReports();
  if (checked === null) return undefined;
  return {
    label: say("Include the weekly reports. Small counts can point to a family."),
    checked,
    onChange: (wanted) => session.edit("share-reports", wanted ? "1" : "0").then(() => run("copy", "", "")),
  };
}

// The box speaks of the link that was copied, so it goes once the address has moved on.
session.onDrawn((edits, moved) => {
  if (moved && !edits.some(({ key }) => key === "share-reports"))
    first("#messages input")?.closest(".message")?.remove();
});

/** @param {string} text */
async function toClipboard(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // Pages served over plain HTTP, as in a classroom, have no navigator.clipboard.
    const field = Object.assign(document.createElement("textarea"), { value: text, className: "offscreen" });
    document.body.append(field);
    field.select();
    const copied = document.execCommand("copy");
    field.remove();
    return copied;
  }
}

/** @param {string} id By way of a selection, which works over plain HTTP and leaves the text ready to copy by hand. */
function copyText(id) {
  const element = document.getElementById(id);
  if (element) getSelection()?.selectAllChildren(element);
  const outcome = document.execCommand("copy") ? say("Copied.") : say("The text is selected. Press Ctrl-C to copy it.");
  messages.show("info", outcome, { seconds: 6 });
}

/** @param {string} id Of a chart's card. */
async function image(id) {
  const card = document.getElementById(id);
  const plot = card && plotIn(card);
  if (!plot) throw new Error(say("The chart has not been drawn yet. Try again."));
  const { data, layout } = plot;
  const title = first("h2", card)?.textContent ?? "";
  const escaped = (/** @type {string} */ text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  const subtitle = { text: escaped(document.title.split(" · ").slice(1).join(" · ")) };
  const framed = {
    ...layout,
    title: { text: escaped(title), subtitle, x: 0.02, y: 0.95, font: { size: 20 } },
    font: { ...layout.font, size: 14 },
    margin: { ...layout.margin, l: Math.max(layout.margin.l, 70), r: 30, t: 115, b: 60, autoexpand: true },
    paper_bgcolor: "#ffffff",
  };
  const keyed = data.map((trace) => (trace.colorbar ? { ...trace, showscale: true } : trace));
  const { locale, locales } = plot._context;
  const href = await window.Plotly.toImage(
    { data: keyed, layout: framed, config: { locale, locales } },
    { width: 1000, height: 600, scale: 2 },
  );
  save(href, title, "png");
}

/**
 * @param {string} href
 * @param {string} subject The file's name in words.
 * @param {string} extension
 */
export function save(href, subject, extension) {
  const words = subject.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ["epiheed"];
  const link = Object.assign(document.createElement("a"), { href, download: `${words.join("-")}.${extension}` });
  document.body.appendChild(link).click();
  link.remove();
}

/** @param {string} key Of the action that takes the file of a scenario, a model or a lesson. */
async function upload(key) {
  const file = await pickFile(".json,.toml,application/json");
  if (!file) return;
  const reader = new FileReader();
  reader.onload = () => session.edit(key, String(reader.result).split(",")[1] ?? "");
  reader.onerror = () => messages.show("refusal", say("The file could not be read."));
  reader.readAsDataURL(file.slice(0, LARGEST_SCENARIO + 1)); // enough for the server to see if it is too large
}
