// Plays a run on the flow diagram by moving its day slider. However long it plays, it is one gesture.
(() => {
  const app = window.epiheed;
  const DAY = { edit: "view.model.play", as: "slider" };
  const FRAMES_A_SECOND = 10;
  let playing = null; // a token for the current playing, so that a paused one cannot carry on

  const player = () => document.getElementById("model-player");
  const reading = (part) => Number(player().querySelector("[role=slider]").getAttribute(`aria-value${part}`));

  // Letting go of any key or pointer ends a gesture. This takes it up again before the history is written.
  const holding = new MutationObserver(() => app.session.gesture(true));

  function pause() {
    if (!playing) return;
    playing = null;
    holding.disconnect();
    document.body.classList.remove("playing");
    app.session.gesture(false);
  }

  async function play() {
    const mine = (playing = {});
    const last = reading("max");
    let day = reading("now") < last ? reading("now") : 0;
    document.body.classList.add("playing");
    player().closest(".card").scrollIntoView({ block: "nearest" });
    app.session.gesture(true);
    holding.observe(document.body, { attributeFilter: ["class"] });
    while (playing === mine) {
      if (!player() || document.body.classList.contains("stale")) return pause();
      const speed = Number(player().dataset.speed);
      const step = Math.ceil(speed / FRAMES_A_SECOND);
      const due = new Promise((done) => setTimeout(done, (1000 * step) / speed));
      app.patch.show(DAY, day);
      await Promise.all([app.session.edit(DAY.edit, String(day)), due]);
      if (playing === mine && (day === last || document.querySelector("#messages .refusal"))) pause();
      day = Math.min(day + step, last);
    }
  }

  /** The scenario's sliders may move while it plays. Any other control pauses it first. */
  function interrupt({ target, key }) {
    if (key === "Tab" || key === "Shift" || (key !== "Escape" && target.closest?.("[data-do=play]"))) return;
    if (key === "Escape" || target.closest?.("a, button, input, label, summary, main .mantine-Slider-root")) pause();
  }

  for (const type of ["pointerdown", "keydown", "click"]) window.addEventListener(type, interrupt, true);
  window.addEventListener("popstate", pause);
  document.addEventListener("visibilitychange", pause);
  app.commands.add({ play: () => (playing ? pause() : play()) });
})();
