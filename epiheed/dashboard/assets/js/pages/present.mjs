// The presentation's keys. A letter presses the button that shows it, so the page decides what each one does.
import * as commands from "../commands.mjs";
import { all, first } from "../dom.mjs";
import * as messages from "../messages.mjs";
import * as session from "../session.mjs";
import { DIRECTIONS, nudge } from "../sliders.mjs";
import { say } from "../words.mjs";

const LARGE_STEPS = 20; // across a slider, with Shift

const presenting = () => first(".on-present");
const thumbs = () => all(".on-present .lever [role=slider]");

/**
 * What the key does here, if anything.
 * @param {KeyboardEvent} event
 * @param {HTMLElement} target
 */
function actionOf({ key, shiftKey, repeat }, target) {
  if (target.closest("[role=dialog]")) return null;
  if (target.matches("input:not([type=checkbox]), textarea, select") || target.isContentEditable) {
    return key === "Escape" && !target.hasAttribute("data-expanded") && (() => target.blur());
  }
  if (key === "ArrowLeft" || key === "ArrowRight") {
    if (target.matches("[role=slider]"))
      return shiftKey && (() => nudge(target, (span) => (DIRECTIONS[key] * span) / LARGE_STEPS));
    return !target.matches(".scroll") && (() => thumbs()[0]?.focus());
  }
  if (repeat) return null;
  if (key === "Escape") return () => session.edit("present-leave");
  if (!first("#present-keys[data-letters=true]")) return null;
  if (/^[1-9]$/.test(key)) return () => thumbs()[Number(key) - 1]?.focus();
  const button = /^[a-z]$/i.test(key) && first(`#present-keys [aria-keyshortcuts=${key.toUpperCase()}]`);
  return button && (() => button.click());
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  if (!presenting() || event.ctrlKey || event.metaKey || event.altKey) return;
  const action = event.target instanceof HTMLElement && actionOf(event, event.target);
  if (!action) return;
  event.preventDefault();
  event.stopPropagation(); // or the slider would add a step of its own
  void action();
}

window.addEventListener("keydown", onKey, true);

/* eslint-disable compat/compat, no-restricted-properties -- before Safari 16.4 these are undefined, and it refuses */

// Full screen belongs to the presentation, however that is left.
session.onDrawn(() => {
  if (document.fullscreenElement && !presenting()) void document.exitFullscreen();
});

commands.add({
  fullScreen() {
    if (document.fullscreenElement) return document.exitFullscreen();
    const refuse = () => messages.show("info", say("This browser does not allow full screen here."), { seconds: 6 });
    return document.fullscreenEnabled ? document.documentElement.requestFullscreen().catch(refuse) : refuse();
  },
});
