// Keeps the page, the address bar and the browser's storage in step.
//
// Dash Pages draws a page when the user arrives at an address, and the `edit` callback when a control is used. One of
// them is under way at a time, and edits wait their turn, as each must start from the address that the last one left.
import * as anchor from "./anchor.mjs";
import * as below from "./below.mjs";
import { asFailure, ask, isBetweenSteps } from "./mailboxes.mjs";
import { all, painted } from "./dom.mjs";
import * as messages from "./messages.mjs";
import * as storage from "./storage.mjs";
import { say } from "./words.mjs";

/**
 * @typedef {object} Arrival
 * @property {Address} address
 * @property {boolean} isNew Whether it deserves an entry in the history.
 * @property {string} [origin] The page whose header led here.
 */

const EDITS_AT_ONCE = 100;
const OMITTED = "v=1&omitted=1";
const POLL_EVERY = 400;
const POLL_WHILE_LOST = 3000;

/** @type {Site} */
let site;
/** @type {Address} The whole state, as last agreed with the server. */
let address = { page: "", query: "" };
/** @type {string | null} To share; null if the scenario is too large for one. */
let link = null;
/** @type {Answer["sharesReports"]} */
let shares = null;
/** @type {Answer["keyPort"]} */
let port = null;
/** @type {string[]} What the last action did, which a mere redraw must not wipe. */
let notes = [];
/** @type {Edit[]} */
let queued = [];
/** @type {Edit[]} */
let sent = [];
/** @type {Arrival | null} */
let arrival = null;
/** @type {Promise<void> | null} */
let running = null;
/** @type {"redraw" | "poll" | null} What is due apart from edits. */
let due = null;
/** @type {number | undefined} Set while a job is under way. */
let polling;
/** @type {string} The first query, which the history keeps through a reload. */
const opening = history.state?.opening ?? location.search.slice(1);
/** The language that the address named when this document was loaded, if it named one. */
const language = languageIn(location.search);
let refusals = 0;
let drawingBelow = false;
let unrecorded = false; // the user has acted since the last entry in the history
/** @type {((edits: Edit[], moved: boolean) => void)[]} */
const listeners = [];

export const base = () => new URL(site.prefix, location.origin).href;
export const shareableLink = () => link;
export const sharesReports = () => shares;
export const refusalCount = () => refusals;
export const keyPort = () => port;
export const playsFrames = () => traits(address.page).plays;
export const isDrawing = () => drawingBelow || isBetweenSteps("edit");
export const isStale = () => document.body.classList.contains("stale");

/** @param {string} page */
const traits = (page) => site.pages[page] ?? site.pages["not-found"];

/** Resolves once the page has caught up. */
export const settled = () => running ?? Promise.resolve();

/** @param {string} key The last edit of this control that has not been sent. */
export const waiting = (key) => queued.filter((edit) => edit.key === key).pop();

/** @param {string} key The last that has not been answered. */
export const unanswered = (key) => waiting(key) ?? sent.filter((edit) => edit.key === key).pop();

/** @param {(typeof listeners)[number]} listener Gets the edits just answered, and whether the address has changed. */
export const onDrawn = (listener) => void listeners.push(listener);

/** What goes with every question. */
export function visit(at = address) {
  return {
    ...at,
    base: base(),
    open: all("details[id][open]").map((fold) => fold.id),
    kept: storage.read(traits(at.page).keeps),
    client: storage.client(),
    notes,
  };
}

/** @param {Site} given */
export function start(given) {
  site = given;
  const { pathname, search } = location;
  if (pathname.startsWith(site.prefix)) return followAddressBar();
  // The server was opened directly, though it expects a proxy that strips the prefix.
  const page = `${pathname}/` === site.prefix ? "" : pathname.split("/").at(-1);
  location.replace(`${base()}${page}${search}`);
}

/** @param {string} key */
export function edit(key, value = "", isDrag = false) {
  queued.push({ key, value, isDrag });
  unrecorded = true;
  return refresh();
}

/** Draws the page again. */
export function refresh() {
  due = "redraw";
  return (running ??= catchUp());
}

/** Sends what was lost on the way, if anything was. */
export const retry = () => running ?? refresh();

/**
 * Goes to another page with the same scenario, once what was typed has been taken in.
 * @param {string} page
 */
export async function turnTo(page) {
  await settled();
  if (page !== address.page) await arrive({ address: { ...address, page }, isNew: true, origin: address.page });
}

/** @param {URL} url A whole address. */
export async function open(url) {
  await settled();
  const { page, query } = addressOf(url);
  if (languageIn(query) && languageIn(query) !== language) return loadAnew({ page, query });
  queued = [];
  await arrive({ address: { page, query: inLanguage(query, language) }, isNew: true });
}

/** @param {string} code */
export const speak = (code) => loadAnew({ ...address, query: inLanguage(address.query, code) }, link === null);

/**
 * For another language, as the header and these scripts' words come with the document.
 * @param {Address} to
 */
function loadAnew(to, isTooLarge = false) {
  const query = isTooLarge ? inLanguage(OMITTED, languageIn(to.query)) : to.query;
  history.pushState({ ...to, opening: inLanguage(opening, languageIn(to.query)) }, "", `${base()}${to.page}?${query}`);
  location.reload();
}

/** @param {string} query */
function languageIn(query) {
  return new URLSearchParams(query).get("lang") ?? "";
}

/**
 * @param {string} query
 * @param {string} code
 */
function inLanguage(query, code) {
  const others = query.split("&").filter((pair) => pair && !pair.startsWith("lang="));
  return (code ? [...others, `lang=${encodeURIComponent(code)}`] : others).join("&");
}

/** Goes back to the address that this window was opened at. */
export const restart = () => open(new URL(`${address.page}?${opening}`, base()));

/** @param {URL | Location} url */
function addressOf(url) {
  return { page: url.pathname.slice(site.prefix.length).replace(/\/$/, ""), query: url.search.slice(1) };
}

function followAddressBar() {
  // The history keeps a scenario that is too large for a link, so Back and reloading still work.
  const to = history.state?.query === undefined ? addressOf(location) : history.state;
  [queued, unrecorded] = [[], false];
  // Dash Pages follows the address bar at once, even while an edit is under way, and must not draw an old question.
  if (running) ask("page", visit(to)).catch(asFailure);
  void arrive({ address: to, isNew: false });
}

/** @param {Arrival} next */
function arrive(next) {
  [arrival, notes] = [next, []];
  messages.clear("refusal");
  return refresh();
}

async function catchUp() {
  document.body.dataset.busy = "true";
  try {
    while (due) await exchange();
  } finally {
    running = null;
    document.body.dataset.busy = "false";
  }
  if (!isStale()) record();
}

async function exchange() {
  const [target, isPoll] = [arrival, due === "poll"];
  sent = target ? [] : queued.splice(0, EDITS_AT_ONCE);
  due = null;
  try {
    const answer = await (target ? askForPage(target) : askForEdits(isPoll));
    // Even an outdated answer may have saved something or started a job.
    if (!storage.write(answer.store)) due = "redraw"; // to show what is really kept
    if (arrival === target) await take(answer);
  } catch (error) {
    const failure = asFailure(error);
    if (arrival === target || failure !== error) fail(failure);
  } finally {
    sent = [];
  }
}

/** @param {boolean} polling */
function askForEdits(polling) {
  const onlyDrags = sent.length > 0 && sent.every((edit) => edit.isDrag);
  return ask("edit", { ...visit(), edits: sent, polling, first_screen_only: onlyDrags && below.isOutOfView() });
}

/** @param {Arrival} target */
function askForPage(target) {
  const { address: to, origin } = target;
  if (to.page === addressOf(location).page) {
    unrecorded ||= target.isNew;
  } else {
    // As dcc.Link tells Dash Pages. `record` fills in the entry later.
    history.pushState({}, "", `${base()}${to.page}${location.search}`);
    window.dispatchEvent(new CustomEvent("_dashprivate_pushstate"));
    unrecorded = false;
  }
  // The header keeps the scenario, so between two pages that both have the panel, it stays as it is.
  // Only options and a budget are shown differently from page to page; see components/panel/chosen.py.
  const isAlike = origin !== undefined && traits(origin).panel && !/(^|&)(option\.1|budget)=/.test(to.query);
  const panelStays = isAlike && traits(to.page).panel && !isStale();
  const [page, panel] = [ask("page", { ...visit(to), origin }), panelStays ? null : ask("panel", visit(to))];
  return Promise.all([page, panel]).then(([answer]) => answer);
}

/** @param {Answer} answer */
async function take(answer) {
  const [edits, next] = [sent, { page: answer.page, query: answer.query }];
  [notes, port] = [answer.notes, answer.keyPort];
  if (!arrival && next.page !== address.page) {
    [arrival, due] = [{ address: next, isNew: true }, "redraw"]; // an edit has led to another page
    return;
  }
  const moved = next.page !== address.page || next.query !== address.query;
  if (next.page !== address.page || answer.answered) window.scrollTo(0, 0); // a job's result is at the top
  [address, link, shares, arrival, sent] = [next, answer.link, answer.sharesReports, null, []];
  if (queued.length) due = "redraw";
  dressFor(address.page);
  messages.clear("offline");
  if (edits.length) messages.clear("refusal");
  if (answer.refusals.length) refuse(answer.refusals.join(" "));
  pollIn(answer.poll ? POLL_EVERY : null);
  for (const listener of listeners) listener(edits, moved);
  await painted();
  if (document.title !== answer.title) document.title = answer.title; // after Dash Pages has set one of its own
  if (answer.belowWaits) {
    below.setWaiting(true);
    if (!below.isOutOfView()) due = "redraw"; // the user has scrolled meanwhile
  } else if (answer.below && !queued.length && !arrival) await drawBelow(answer.below);
  else if (answer.below === null) below.setWaiting(false); // it came with the page
}

/** @param {object[]} children */
async function drawBelow(children) {
  below.setWaiting(false);
  if (!children.length && below.isEmpty()) return;
  drawingBelow = true;
  await below.draw(children);
  drawingBelow = false;
  for (const listener of listeners) listener([], false);
}

/** @param {string} page The style sheet lays the frame out by these. */
function dressFor(page) {
  const { body } = document;
  if (body.dataset.shows !== page) {
    body.dataset.shows = page;
    anchor.release();
  }
  body.classList.toggle("bare", traits(page).bare);
  body.classList.toggle("no-panel", !traits(page).panel);
  body.classList.toggle("stale", false);
}

/** @param {number | null} milliseconds */
function pollIn(milliseconds) {
  clearTimeout(polling);
  polling = milliseconds === null ? undefined : setTimeout(poll, milliseconds);
}

function poll() {
  due ??= queued.length || isStale() ? "redraw" : "poll";
  running ??= catchUp();
}

/** @param {string} reason */
function refuse(reason) {
  refusals += 1;
  messages.show("refusal", say("{reason} Nothing was changed.", { reason }));
}

/** @param {import("./mailboxes.mjs").Failure} failure */
function fail(failure) {
  if (failure.kind === "refused" && sent.length) {
    refuse(failure.message);
    due = "redraw"; // which puts the control back as it was
    return;
  }
  // Edits that never arrived are kept for the next try. One that broke the server is not.
  if (failure.kind === "lost") queued = [...sent, ...queued];
  due = null;
  if (polling !== undefined) pollIn(POLL_WHILE_LOST); // a job's result, or its loss, shows once the server is back
  document.body.classList.add("stale");
  const text = say("{reason}, so the results shown are out of date.", { reason: failure.message.replace(/\.$/, "") });
  messages.show("offline", text, { actions: { [say("Try again")]: refresh } });
}

/** Writes the address bar: a new entry in the history for what the user did, and none for tidying a link. */
function record() {
  const query = link === null ? inLanguage(OMITTED, language) : address.query;
  const moved = history.state?.page !== address.page || history.state?.query !== address.query;
  const entry = { ...address, opening };
  if (moved) history[unrecorded ? "pushState" : "replaceState"](entry, "", `${base()}${address.page}?${query}`);
  unrecorded = false;
  for (const tab of all("a[data-page]")) {
    tab.setAttribute("href", `${base()}${tab.dataset.page}?${query}`);
    if (tab.dataset.page === address.page) tab.setAttribute("aria-current", "page");
    else tab.removeAttribute("aria-current");
  }
}

below.whenWanted(() => void retry());
window.addEventListener("popstate", () =>
  languageIn(location.search) === language ? followAddressBar() : location.reload(),
);
window.addEventListener("storage", ({ key }) => storage.isSaved(key) && refresh());
