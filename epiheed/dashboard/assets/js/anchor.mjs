// A chart stays where it was touched. A tap on a map changes the sentence above it, which may then take more lines or
// fewer, and the finger would be left on another point.
import { around, first } from "./dom.mjs";

/** @type {{plot: HTMLElement, top: number} | null} */
let held = null;

const watcher = new ResizeObserver(() => {
  const shift = held?.plot.isConnected ? held.plot.getBoundingClientRect().top - held.top : 0;
  if (Math.abs(shift) < 1) return;
  // The window may have no room left to scroll, at either end.
  const [wanted, { style }] = [window.scrollY + shift, document.documentElement];
  const spare = Number.parseFloat(style.getPropertyValue("--room-above")) || 0;
  style.setProperty("--room-above", `${Math.max(spare - wanted, 0)}px`);
  style.minHeight = `${wanted + window.innerHeight}px`;
  window.scrollTo(window.scrollX, Math.max(wanted - spare, 0));
});

function letGo() {
  held = null;
  watcher.disconnect();
}

/** Gives back the room that was made, once the chart has gone. */
export function release() {
  letGo();
  for (const name of ["--room-above", "min-height"]) document.documentElement.style.removeProperty(name);
}

document.addEventListener(
  "pointerdown",
  (event) => {
    letGo();
    const [plot, screen] = [around(event, ".plot"), first("#page")];
    if (!plot || !screen) return;
    held = { plot, top: plot.getBoundingClientRect().top };
    for (const part of [screen, first("#first-screen > .notices")]) if (part) watcher.observe(part);
  },
  true,
);
// A finger that goes on to scroll cancels its pointer.
for (const type of ["pointercancel", "wheel", "keydown"])
  window.addEventListener(type, letGo, { capture: true, passive: true });
