// Plays a run on the flow diagram by holding its day slider and moving it. However long it plays, it is one drag.
import * as commands from "../commands.mjs";
import { around, first } from "../dom.mjs";
import * as drag from "../drag.mjs";
import * as session from "../session.mjs";
import { setThumb } from "../sliders.mjs";

const DAY = "view.model.play";
const FRAMES_A_SECOND = 10;

/** @type {object | null} A token for the current playing, so that a paused one cannot carry on. */
let playing = null;

const player = () => first("#model-player");

/** @param {"now" | "max"} part */
const reading = (part) => Number(first("#model-player [role=slider]")?.getAttribute(`aria-value${part}`));

function pause() {
  if (!playing) return;
  playing = null;
  document.body.classList.remove("playing");
  drag.letGo(DAY);
}

async function play() {
  const mine = (playing = {});
  const last = reading("max");
  let day = reading("now") < last ? reading("now") : 0;
  document.body.classList.add("playing");
  player()?.closest(".card")?.scrollIntoView({ block: "nearest" });
  drag.take(DAY);
  while (playing === mine) {
    const speed = Number(player()?.dataset.speed);
    if (!speed || session.isStale()) return pause();
    const step = Math.ceil(speed / FRAMES_A_SECOND);
    const due = new Promise((done) => setTimeout(done, (1000 * step) / speed));
    drag.move(DAY, day);
    setThumb(DAY, day);
    await Promise.all([drag.caughtUp(), due]);
    if (playing === mine && day === last) pause();
    day = Math.min(day + step, last);
  }
}

/** @param {Event} event The scenario's sliders may move while it plays. Any other control pauses it first. */
function interrupt(event) {
  const key = event instanceof KeyboardEvent ? event.key : "";
  if (key === "Tab" || key === "Shift" || (key !== "Escape" && around(event, "[data-do=play]"))) return;
  if (key === "Escape" || around(event, "a, button, input, label, summary, main [data-slider]")) pause();
}

for (const type of ["pointerdown", "keydown", "click"]) window.addEventListener(type, interrupt, true);
document.addEventListener("visibilitychange", pause);
window.addEventListener("popstate", pause);
commands.add({ play: () => (playing ? pause() : play()) });
