// A chart stays where it was touched. A tap on a map changes the sentence above it, which may then take more lines or
// fewer, and the finger would be left on another point.
import { around, first } from "./dom.mjs";

const { style } = document.documentElement;
/** @type {{plot: HTMLElement, top: number} | null} */
let held = null;

/** @param {HTMLElement} plot From the top of the page, so that the user's own scrolling is no shift. */
const topOf = (plot) => plot.getBoundingClientRect().top + window.scrollY;

// It acts as soon as the text changes, before Plotly looks again at what is under the pointer.
const watcher = new MutationObserver(() => {
  if (!held?.plot.isConnected || Math.abs(topOf(held.plot) - held.top) < 1) return;
  // The window may have no room left to scroll, at either end.
  const spare = Number.parseFloat(style.getPropertyValue("--room-above")) || 0;
  const wanted = window.scrollY + topOf(held.plot) - held.top - spare;
  style.setProperty("--room-above", `${Math.max(-wanted, 0)}px`);
  style.setProperty("min-height", `${wanted + window.innerHeight}px`);
  window.scrollTo(window.scrollX, Math.max(wanted, 0));
  held.top = topOf(held.plot);
});

function letGo() {
  held = null;
  watcher.disconnect();
  style.overflowAnchor = "";
}

/** Gives back the room that was made, once the chart has gone. */
export function release() {
  letGo();
  for (const name of ["--room-above", "min-height"]) style.removeProperty(name);
}

document.addEventListener(
  "pointerdown",
  (event) => {
    letGo();
    const [plot, screen] = [around(event, ".plot"), first("#first-screen")];
    if (!plot || !screen) return;
    held = { plot, top: topOf(plot) };
    style.overflowAnchor = "none"; // only some browsers do this themselves, and not at the top of a page
    watcher.observe(screen, { subtree: true, childList: true, characterData: true });
  },
  true,
);
window.addEventListener("keydown", letGo, true);
