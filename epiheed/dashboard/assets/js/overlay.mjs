// Draws a frame over a chart, in plain SVG. Plotly itself could not redraw it within one frame.
import { first, plotIn } from "./dom.mjs";

const SVG = "http://www.w3.org/2000/svg";
const DAY = 86_400_000;
const [SMALLEST, STEP, GAP] = [1e-12, 0.002, -32768]; // as in pages/site/frames.py
const FAR = 1e4; // pixels outside the chart, beyond which nothing is gained

/** @param {Line} line Undoes `_packed` of pages/site/frames.py. */
export async function unpack(line) {
  const text = atob(line.packed.replaceAll("-", "+").replaceAll("_", "/"));
  const deflated = new Blob([Uint8Array.from(text, (letter) => letter.charCodeAt(0))]).stream();
  const bytes = new Uint8Array(
    // eslint-disable-next-line compat/compat, no-restricted-properties -- without these, tracks.mjs asks for no track
    await new Response(deflated.pipeThrough(new DecompressionStream("deflate"))).arrayBuffer(),
  );
  const levels = new Int16Array(bytes.length / 2);
  for (let i = 0, rise = 0, level = 0; i < levels.length; i++) {
    rise = (rise + bytes[i] + (bytes[levels.length + i] << 8) - 128) & 0xffff;
    levels[i] = level = (level + rise) & 0xffff;
  }
  line.levels = levels;
}

/**
 * @param {HTMLElement} chart
 * @param {Line[]} lines
 * @param {number} stop
 */
export function draw(chart, lines, stop) {
  const plot = plotIn(chart);
  const sheet = plot && sheetOn(chart, plot, "lines");
  if (!sheet) return;
  if (!sheet.hasChildNodes()) sheet.append(...lines.map(({ pen }) => pathFor(pen)));
  const [width, height] = ["width", "height"].map((side) => Number(sheet.getAttribute(side)));
  lines.forEach((line, i) => sheet.children[i]?.setAttribute("d", path(line, stop, plot.layout, width, height)));
}

/**
 * Covers all that lies between the axes.
 * @param {HTMLElement} chart
 * @param {string} markup SVG in the axes' own units, from the server.
 */
export function sketch(chart, markup) {
  const plot = plotIn(chart);
  const sheet = plot && sheetOn(chart, plot, "all");
  if (!sheet) return;
  const [left, right, low, high] = [...plot.layout.xaxis.range, ...plot.layout.yaxis.range].map(Number);
  sheet.setAttribute("viewBox", `${left} ${-high} ${right - left} ${high - low}`);
  sheet.innerHTML = `<g transform="scale(1 -1)">${markup}</g>`;
}

/** @param {HTMLElement} chart */
export function erase(chart) {
  chart.querySelector(":scope > .frames")?.remove();
  delete chart.dataset.covered;
}

/**
 * A clear sheet over the area between the axes.
 * @param {HTMLElement} chart
 * @param {Plot} plot
 * @param {"lines" | "all"} covered What the style sheet hides of Plotly's own drawing.
 */
function sheetOn(chart, plot, covered) {
  if (chart.dataset.covered) return chart.querySelector(":scope > .frames");
  const area = first(".nsewdrag", plot)?.getBoundingClientRect(); // Plotly's own cover for that area
  if (!area) return null;
  const { left, top } = chart.getBoundingClientRect();
  const size = { width: area.width, height: area.height, preserveAspectRatio: "none" };
  chart.dataset.covered = covered;
  return chart.appendChild(
    made("svg", { class: "frames", ...size, style: `left: ${area.left - left}px; top: ${area.top - top}px` }),
  );
}

/** @param {Line["pen"]} pen */
function pathFor({ color, width, dash = "solid" }) {
  return made("path", {
    stroke: color,
    "stroke-dasharray": dash === "solid" ? "none" : dash,
    style: `--width: ${width}px`,
  });
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 */
function made(tag, attributes) {
  const element = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return element;
}

/**
 * @param {Line} line
 * @param {number} stop
 * @param {Plot["layout"]} axes
 * @param {number} width
 * @param {number} height
 */
function path(line, stop, { xaxis, yaxis }, width, height) {
  const [firstDay, lastDay, start] = [...xaxis.range, line.start].map((date) => Date.parse(String(date)) / DAY);
  const [low, high] = yaxis.range.map(Number);
  const levels = line.levels.subarray(stop * line.days, (stop + 1) * line.days);
  let [commands, penDown] = ["", false];
  levels.forEach((level, day) => {
    const value = SMALLEST * Math.sinh(level * STEP);
    const up = yaxis.type === "log" ? Math.log10(value) : value;
    const known = level !== GAP && Number.isFinite(up);
    if (known) {
      const x = (width * (start + day - firstDay)) / (lastDay - firstDay);
      const y = Math.min(Math.max((height * (high - up)) / (high - low), -FAR), FAR);
      commands += `${penDown ? "L" : "M"}${x.toFixed(1)} ${y.toFixed(1)}`;
    }
    penDown = known;
  });
  return commands;
}
