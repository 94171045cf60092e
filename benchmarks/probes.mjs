// What benchmarks/browser.py runs inside a page, where the clock is.

const SWEEP = { milliseconds: 3000, pixels: 100, pixelsASecond: 200 };

const frame = () => new Promise(requestAnimationFrame);
const plotOf = (id) => document.querySelector(`#${id} .js-plotly-plot`);

/** The milliseconds from an act until each of the charts has been painted. */
async function timed(act, charts, isDrawn) {
  const began = performance.now();
  act();
  return Promise.all(
    charts.map(async (id) => {
      do await frame();
      while (!isDrawn(id));
      await new Promise((done) => setTimeout(done)); // which comes after that frame's painting
      return performance.now() - began;
    }),
  );
}

/** What the page shows now: its headline, and its curves. */
function answer() {
  const curves = [...document.querySelectorAll(".frames path")].map((path) => path.getAttribute("d"));
  return `${document.querySelector("#finding")?.textContent} ${curves}`;
}

window.probes = {
  /** Moves the mouse to and fro at an even speed, and counts the frames, new answers and stops in a second. */
  async sweep(x, y) {
    const began = performance.now();
    const thumbs = () =>
      [...document.querySelectorAll("[role=slider]")].map((one) => one.getAttribute("aria-valuenow"));
    let [frames, answers, last, stops, lastStop] = [0, 0, answer(), 0, String(thumbs())];
    for (let now = 0; now < SWEEP.milliseconds; now = performance.now() - began) {
      const turns = (now * SWEEP.pixelsASecond) / 1000 / (2 * SWEEP.pixels);
      const clientX = x + ((2 * SWEEP.pixels) / Math.PI) * Math.asin(Math.sin(Math.PI * turns));
      document.dispatchEvent(new MouseEvent("mousemove", { clientX, clientY: y, bubbles: true }));
      await frame();
      frames += 1;
      if (answer() !== last) [answers, last] = [answers + 1, answer()];
      if (String(thumbs()) !== lastStop) [stops, lastStop] = [stops + 1, String(thumbs())];
    }
    const seconds = (performance.now() - began) / 1000;
    return { frames: frames / seconds, answers: answers / seconds, stops: stops / seconds };
  },

  /** Presses Enter in the box that has the focus. */
  enter(charts) {
    const redrawn = new Set();
    for (const id of charts) plotOf(id).once("plotly_afterplot", () => redrawn.add(id));
    const press = () =>
      document.activeElement.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter", bubbles: true }));
    return timed(press, charts, (id) => redrawn.has(id));
  },

  /** Follows a link of the header. */
  turnTo(name, charts) {
    const link = [...document.querySelectorAll("nav a")].find((one) => one.textContent === name);
    return timed(
      () => link.click(),
      charts,
      (id) => plotOf(id)?.querySelector(".scatterlayer .trace, .barlayer .trace"),
    );
  },
};
