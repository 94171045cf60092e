// What benchmarks/browser.py runs inside a page, where the clock is.

const SWEEP = { milliseconds: 3000, pixels: 100, pixelsASecond: 200 };

const frame = () => new Promise(requestAnimationFrame);
const painted = () => frame().then(() => new Promise((done) => setTimeout(done)));

/** What the page shows now: its headline, and its curves. */
function answer() {
  const curves = [...document.querySelectorAll(".frames path")].map((path) => path.getAttribute("d"));
  return `${document.querySelector("#finding")?.textContent} ${curves}`;
}

window.probes = {
  /** Moves the mouse to and fro at an even speed, and counts the frames and the new answers in a second. */
  async sweep(x, y) {
    const began = performance.now();
    let [frames, answers, last] = [0, 0, answer()];
    for (let now = 0; now < SWEEP.milliseconds; now = performance.now() - began) {
      const turns = (now * SWEEP.pixelsASecond) / 1000 / (2 * SWEEP.pixels);
      const clientX = x + ((2 * SWEEP.pixels) / Math.PI) * Math.asin(Math.sin(Math.PI * turns));
      document.dispatchEvent(new MouseEvent("mousemove", { clientX, clientY: y, bubbles: true }));
      await frame();
      frames += 1;
      if (answer() !== last) [answers, last] = [answers + 1, answer()];
    }
    const seconds = (performance.now() - began) / 1000;
    return { frames: frames / seconds, answers: answers / seconds };
  },

  /** Presses Enter in the box that has the focus, and times every chart's redrawing. */
  async enter() {
    const plots = [...document.querySelectorAll(".js-plotly-plot")];
    const drawn = plots.map((plot) => new Promise((done) => plot.once("plotly_afterplot", done)));
    const began = performance.now();
    document.activeElement.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter", bubbles: true }));
    await Promise.all(drawn).then(painted);
    return performance.now() - began;
  },

  /** Follows a link of the header, and times the drawing of that page's charts. */
  async turnTo(name, charts) {
    const began = performance.now();
    [...document.querySelectorAll("nav a")].find((link) => link.textContent === name).click();
    while (!charts.every((id) => document.querySelector(`#${id} .scatterlayer .trace`))) await frame();
    await new Promise((done) => setTimeout(done));
    return performance.now() - began;
  },
};
