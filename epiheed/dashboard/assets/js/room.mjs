// Opening and closing the room takes a key, which only a browser on the serving computer can fetch.
// See pages/site/roles.py.
import * as commands from "./commands.mjs";
import * as messages from "./messages.mjs";
import * as session from "./session.mjs";

commands.add({
  /** @param {string} key Of the action that needs it. */
  async room(key) {
    messages.clear("info");
    await session.refresh(); // after a restart, the port is another
    const address = `http://${location.hostname}:${session.keyPort()}/_key`;
    // It comes as a cookie. If it does not, the server refuses the action, and says why.
    await fetch(address, { mode: "no-cors", credentials: "include" }).catch(() => null);
    await session.edit(key);
  },
});
