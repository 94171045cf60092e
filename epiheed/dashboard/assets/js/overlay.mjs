// Draws a frame over a chart, in plain SVG and on a canvas. Plotly itself could not redraw it within one frame.
import { first, plotIn } from "./dom.mjs";
import { paint } from "./field.mjs";
import { GAP } from "./packing.mjs";

const SVG = "http://www.w3.org/2000/svg";
const DAY = 86_400_000;
const [SMALLEST, STEP] = [1e-12, 0.002]; // as in pages/site/frames.py
const FAR = 1e4; // pixels outside the chart, beyond which nothing is gained
const [DARK, WHITE] = ["#1b2028", "#ffffff"]; // as in views/maps/contours.py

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
  const [width, height] = sizeOf(sheet);
  lines.forEach((line, i) => sheet.children[i]?.setAttribute("d", path(line, stop, plot.layout, width, height)));
}

/**
 * A map's field, its line and its marker. They cover all that lies between the axes.
 * @param {HTMLElement} chart
 * @param {MapTrack} map
 * @param {number} stop
 */
export function drawMap(chart, map, stop) {
  const plot = plotIn(chart);
  const sheet = plot && sheetOn(chart, plot, "all");
  if (!sheet) return;
  const [number, x, y] = map.stops[stop];
  const view = [...plot.layout.xaxis.range, ...plot.layout.yaxis.range].map(Number);
  const [left, right, low, high] = view;
  if (!sheet.hasChildNodes()) {
    const marker = (/** @type {string} */ color, /** @type {number} */ width) => pathFor({ color, width }, "round");
    sheet.append(pathFor({ color: DARK, width: 2.5 }), marker(DARK, 17), marker(WHITE, 11));
    const flipped = `scale(1 -1) translate(0 ${-low - high})`;
    for (const path of sheet.children) path.setAttribute("transform", flipped);
    sheet.setAttribute("viewBox", `${left} ${low} ${right - left} ${high - low}`);
    sheet.before(canvasLike(sheet));
  }
  const [line, ...marker] = sheet.children;
  line.setAttribute("d", map.fields[number].line);
  for (const ring of marker) ring.setAttribute("d", `M${Math.min(x, right)} ${Math.min(y, high)}h0`);
  paint(/** @type {HTMLCanvasElement} */ (sheet.previousElementSibling), map, number, view);
}

/** @param {Element} sheet */
function canvasLike(sheet) {
  const canvas = document.createElement("canvas");
  for (const name of ["class", "style"]) canvas.setAttribute(name, sheet.getAttribute(name) ?? "");
  [canvas.width, canvas.height] = sizeOf(sheet).map(Math.round);
  return canvas;
}

/** @param {Element} sheet */
const sizeOf = (sheet) => ["width", "height"].map((side) => Number(sheet.getAttribute(side)));

/** @param {HTMLElement} chart */
export function erase(chart) {
  for (const sheet of chart.querySelectorAll(":scope > .frames")) sheet.remove();
  delete chart.dataset.covered;
}

/**
 * A clear sheet over the area between the axes.
 * @param {HTMLElement} chart
 * @param {Plot} plot
 * @param {"lines" | "all"} covered What the style sheet hides of Plotly's own drawing.
 */
function sheetOn(chart, plot, covered) {
  if (chart.dataset.covered) return chart.querySelector(":scope > svg.frames");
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
function pathFor({ color, width, dash = "solid" }, cap = "butt") {
  return made("path", {
    stroke: color,
    "stroke-linecap": cap,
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
