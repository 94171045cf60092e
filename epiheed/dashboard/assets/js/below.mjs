// What follows a page's first screen, where most of its charts are. It is drawn once that screen has been painted.
//
// After a drag it is not even asked for while it is out of view. It then waits, faded, for the user to come near.
// Keys always bring the whole page, as a screen reader may read on without scrolling.
import { merged } from "./plain.mjs";

const NEAR = 400; // pixels below the window

const element = () => document.getElementById("below");

/** @param {number} margin */
const isWithin = (margin) => (element()?.getBoundingClientRect().top ?? 0) < window.innerHeight + margin;

export const isOutOfView = () => !isWithin(0);
export const isWaiting = () => element()?.getAttribute("aria-busy") === "true";

/** @param {boolean} waits */
export const setWaiting = (waits) => element()?.setAttribute("aria-busy", String(waits));

/**
 * Resolves once React has drawn them.
 * @param {object[]} children
 */
export async function draw(children) {
  window.dash_clientside.set_props("below", { children: merged(children) });
  await new Promise((done) => setTimeout(done));
}

export const isEmpty = () => !element()?.hasChildNodes();

/** @param {() => void} bringUpToDate */
export function whenWanted(bringUpToDate) {
  for (const type of ["scroll", "resize"]) {
    window.addEventListener(type, () => isWaiting() && isWithin(NEAR) && bringUpToDate());
  }
}
