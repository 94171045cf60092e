// The one script that Dash loads. It names the clientside callbacks, and brings in the other modules.
import { answered } from "./js/mailboxes.mjs";
import { controlsChanged } from "./js/controls.mjs";
import { forDash } from "./js/plain.mjs";
import * as session from "./js/session.mjs";
import "./js/buttons.mjs";
import "./js/markup.mjs";
import "./js/menu.mjs";
import "./js/readout.mjs";
import "./js/room.mjs";
import "./js/sliders.mjs";
import "./js/pages/briefing.mjs";
import "./js/pages/editor.mjs";
import "./js/pages/fit.mjs";
import "./js/pages/lessons.mjs";
import "./js/pages/model.mjs";
import "./js/pages/present.mjs";

window.epiheed = forDash;

Object.assign((window.dash_clientside ??= /** @type {DashClientside} */ ({})), {
  epiheed: {
    /** @param {Site} site */
    start(site) {
      session.start(site);
      return window.dash_clientside.no_update;
    },

    /** @param {Parameters<typeof answered>[0]} envelope */
    pageAnswered(envelope) {
      answered(envelope);
      return window.dash_clientside.no_update;
    },

    answered,
    controlsChanged,

    /** @param {{points: {x: number, y: number}[]} | undefined} click */
    mapClicked(click) {
      if (click) void session.edit("point", `${click.points[0].x} ${click.points[0].y}`);
    },
  },
});
