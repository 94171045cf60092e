// The loop between the controls, the server and the address bar.
//
// One request is in flight at a time and edits wait their turn, the newest value of a control replacing
// older ones. Dash's own callbacks drop a reply once a newer request is out, which paints nothing in a drag.
(window.epiheed ??= {}).session = (() => {
  const PATIENCE = 60_000;
  const openFolds = new Set();
  let address = null; // { page, query }: the whole state, as last agreed with the server
  let link = null;
  let edits = [];
  let notes = []; // what the last action did, which a mere redraw must not wipe
  let wanted = false; // another request is due
  let running = null;
  let polling;
  let painted;
  let unseen = []; // the sections that were out of sight as the gesture began
  let inGesture = false;
  let journey = 0; // counts jumps to another address, which outdate the reply in flight
  let unrecorded = false; // the user has acted since the last history entry
  let keeps = []; // what this page reads from the browser's storage

  const kept = () => window.epiheed.storage.read(keeps);
  const base = () => {
    const prefix = JSON.parse(document.getElementById("_dash-config").textContent).requests_pathname_prefix;
    return new URL(prefix, location.origin).href;
  };

  const context = () => ({
    base: base(),
    open: [...openFolds],
    kept: kept(),
    client: window.epiheed.storage.client(),
    dragging: inGesture,
    unseen: inGesture ? unseen : [],
  });

  const post = (route, more) => send(route, JSON.stringify({ ...address, ...context(), ...more }), PATIENCE);

  async function send(route, body, patience) {
    const response = await fetch(base() + route, {
      method: "POST",
      headers: { "Content-Type": typeof body === "string" ? "application/json" : "application/octet-stream" },
      body,
      signal: patience && AbortSignal.timeout(patience),
    });
    if (response.ok) return response;
    if ([502, 503, 504].includes(response.status)) throw new TypeError("A proxy cannot reach the server.");
    const refusal = await response.json().catch(() => ({}));
    throw Object.assign(new Error(refusal.error ?? `The server failed (${response.status}).`), {
      refused: response.status < 500,
    });
  }

  function edit(key, value = "") {
    if (edits.at(-1)?.key === key && edits.at(-1).replaceable) edits.pop();
    edits.push({ key, value, replaceable: inGesture });
    unrecorded = true;
    return refresh();
  }

  /** Resolves once the screen has caught up. */
  function refresh() {
    wanted = true;
    return (running ??= catchUp());
  }

  async function catchUp() {
    document.body.dataset.busy = "true";
    try {
      while (wanted) {
        wanted = false;
        await exchange();
      }
    } finally {
      running = null;
      document.body.dataset.busy = String(inGesture);
    }
    if (!inGesture) record();
  }

  async function exchange() {
    const { messages, patch } = window.epiheed;
    const [sent, leg] = [edits.splice(0, 100), journey];
    let reply;
    try {
      reply = await (await post("_screen", { edits: sent, notes })).json();
    } catch (error) {
      if (leg === journey) fail(error, sent);
      return;
    }
    await painted?.catch(console.error); // the last reply gets on screen before this one competes with it
    // Even an outdated reply may have saved something or started a job.
    if (!window.epiheed.storage.write(reply.store)) wanted = true; // to show what is really kept
    if (leg !== journey) return;
    if (reply.page !== address.page) window.scrollTo(0, 0);
    address = { page: reply.page, query: reply.query };
    ({ link, notes } = reply);
    const newPage = String(reply.keeps) !== String(keeps);
    keeps = reply.keeps;
    if (newPage && Object.keys(kept()).length) {
      wanted = true; // the page was drawn without what it keeps in this browser
      return;
    }
    if (document.title !== reply.title) document.title = reply.title;
    document.body.classList.toggle("stale", false);
    document.body.classList.toggle("bare", reply.bare);
    document.body.classList.toggle("no-panel", !reply.regions.controls.length);
    messages.clear("offline");
    if (sent.length) messages.clear("refusal");
    if (reply.refusals.length) messages.show("refusal", `${reply.refusals.join(" ")} Nothing was changed.`);
    const dragging = inGesture;
    const isInUse = (id) => (dragging && id.as === "slider") || edits.some(({ key }) => key === (id.edit ?? id.flip));
    if (reply.answered) window.scrollTo(0, 0); // a job is done, and its answer is at the top
    wanted ||= edits.length > 0;
    clearTimeout(polling);
    polling = reply.poll && setTimeout(refresh, 400); // a job is under way
    if (!dragging || !wanted || document.hidden) return patch.draw(reply.regions, { isInUse, dragging });
    // Drawn once the next request is on its way, so that the server works while the browser does.
    painted = new Promise((done) => setTimeout(done)).then(() => {
      if (leg === journey) patch.draw(reply.regions, { isInUse, dragging });
      return new Promise(requestAnimationFrame);
    });
  }

  function fail(error, sent) {
    const { messages } = window.epiheed;
    if (error.refused) {
      messages.show("refusal", `${error.message} Nothing was changed.`);
      wanted ||= sent.length > 0;
      return;
    }
    // Edits that never arrived are kept for the next try. One that broke the server is not.
    const lost = error.refused === undefined;
    if (lost) edits = [...sent, ...edits];
    wanted = false;
    clearTimeout(polling);
    if (polling) polling = setTimeout(refresh, 3000); // a job's result, or its loss, shows once the server is back
    document.body.classList.add("stale");
    const cause = lost ? "The server cannot be reached" : error.message.replace(/\.$/, "");
    messages.show("offline", `${cause}, so the results shown are out of date.`, { actions: { "Try again": refresh } });
  }

  /** Writes the address bar: a new history entry for what the user did, and none for tidying a link. */
  function record() {
    if (document.body.classList.contains("stale")) return;
    // History keeps a scenario that is too large for a link, so Back and reloading still work.
    const query = link === null ? "v=1&omitted=1" : address.query;
    const moved = history.state?.page !== address.page || history.state?.query !== address.query;
    history[unrecorded && moved ? "pushState" : "replaceState"](address, "", `${base()}${address.page}?${query}`);
    unrecorded = false;
    for (const anchor of document.querySelectorAll("a[data-page]")) {
      anchor.href = `${base()}${anchor.dataset.page}?${query}`;
      anchor.ariaCurrent = anchor.dataset.page === address.page ? "page" : null;
    }
  }

  function jump(to, byUser) {
    [address, edits, notes, unrecorded] = [to, [], [], byUser];
    journey += 1;
    window.epiheed.messages.clear("refusal");
    return refresh();
  }

  const addressOf = (url) => ({
    page: url.pathname.slice(new URL(base()).pathname.length).replace(/\/$/, ""),
    query: url.search.slice(1),
  });
  const followAddressBar = () => jump(history.state?.query === undefined ? addressOf(location) : history.state, false);

  /** A drag, or a key held down, is one gesture: axes hold still, and it makes one history entry. */
  function gesture(active) {
    if (active === inGesture) return;
    inGesture = document.body.classList.toggle("dragging", active);
    if (!active) return refresh();
    const outOfSight = ({ top, bottom }) => top > window.innerHeight || bottom < 0;
    unseen = [...document.querySelectorAll(".section")].filter((s) => outOfSight(s.getBoundingClientRect())).map((s) => s.id);
  }

  function fold(id, open) {
    if (open === openFolds.has(id)) return;
    openFolds[open ? "add" : "delete"](id);
    refresh();
  }

  window.addEventListener("popstate", followAddressBar);

  return {
    start: () => address ?? followAddressBar(),
    open: (url) => jump(addressOf(url), true),
    settled: () => running ?? Promise.resolve(),
    link: () => link,
    edit,
    fold,
    refresh,
    gesture,
    post,
    send,
  };
})();
