// What pages keep in this browser. Keys under "saved." and "prefer." outlast the tab; all others go with it.
// Each entry has a key of its own and is only ever touched by name, so one tab cannot undo another's work.
(window.epiheed ??= {}).storage = (() => {
  const PREFIX = "epiheed.";
  const areaOf = (key) => (/^(saved|prefer)\./.test(key) ? localStorage : sessionStorage);

  function read(beginnings) {
    try {
      const entries = beginnings.flatMap((beginning) =>
        Object.entries(areaOf(beginning)).filter(([key]) => key.startsWith(PREFIX + beginning)),
      );
      return Object.fromEntries(entries.map(([key, text]) => [key.slice(PREFIX.length), text.toWellFormed()]));
    } catch {
      return {}; // storage is switched off; writing says so
    }
  }

  function write(changes) {
    try {
      for (const [key, text] of Object.entries(changes)) {
        if (text === null) areaOf(key).removeItem(PREFIX + key);
        else areaOf(key).setItem(PREFIX + key, text);
      }
      return true;
    } catch {
      const text = "This browser's storage is full or switched off, so that was not kept. Save a file instead.";
      window.epiheed.messages.show("storage", text);
      return false;
    }
  }

  let name;
  function client() {
    name ??= crypto.getRandomValues(new Uint32Array(4)).join("-");
    try {
      return (localStorage[`${PREFIX}client`] ??= name);
    } catch {
      return name;
    }
  }

  window.addEventListener("storage", ({ key }) => key?.startsWith(`${PREFIX}saved.`) && window.epiheed.session.refresh());

  return { read, write, client };
})();
