// A button acts on what the page shows. So it waits for an entry or a file that is still being taken in, and does
// nothing if that is refused.
import * as session from "./session.mjs";

/** @type {Promise<boolean> | null} Whether the entry was accepted. */
let entry = null;
let isUnderWay = false;

/**
 * @param {Promise<unknown>} work It fails, or leaves a refusal, if what was given cannot be used.
 */
export async function taking(work) {
  const before = session.refusalCount();
  const accepted = work.then(() => session.refusalCount() === before).catch(() => false);
  [entry, isUnderWay] = [accepted, true];
  void accepted.then(() => entry === accepted && (isUnderWay = false));
  await work; // so that its failure reaches the caller, or else the console
}

/** What a button that has just been pressed must wait for, if anything. */
export const pending = () => entry;

// A press leaves the box before it clicks the button, and the refusal may come in between. The next press is a new one.
for (const type of ["pointerdown", "keydown"]) window.addEventListener(type, () => isUnderWay || (entry = null), true);
