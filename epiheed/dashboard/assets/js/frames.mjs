// Puts a frame on the page, and takes it off again. pages/site/frames.py is the other half.
//
// Whatever a frame has written is marked `data-played`, and the style sheet fades the results that are not.
import { all, first, plotIn } from "./dom.mjs";
import { fill } from "./markup.mjs";
import * as overlay from "./overlay.mjs";

/** @type {Map<HTMLElement, {own: Node[], text?: Words}>} Each with the nodes that React gave it. */
const played = new Map();
/** @type {Map<string, HTMLElement> | null} */
let live = null;
/** @type {string[] | null} */
let inView = null;

/** The ids of the charts of which some part can be seen. */
export function chartsInView() {
  return (inView ??= all("[data-chart]")
    .filter((chart) => {
      const { top, bottom } = chart.getBoundingClientRect();
      return top < window.innerHeight && bottom > 0;
    })
    .map((chart) => chart.dataset.chart ?? ""));
}

for (const type of ["scroll", "resize"]) window.addEventListener(type, () => (inView = null), { passive: true });

/**
 * @param {Track} track
 * @param {number} stop
 */
export function showStop(track, stop) {
  const charts = Object.entries(track.charts).flatMap(([id, curves]) => {
    const chart = chartCalled(id);
    if (chart) overlay.draw(chart, curves, stop);
    return chart ?? [];
  });
  const maps = Object.entries(track.maps).flatMap(([id, map]) => {
    const chart = chartCalled(id);
    if (chart) overlay.drawMap(chart, map, stop);
    fill(document.getElementById(`${id}-drawing`), map.keys[map.stops[stop][0]]);
    return chart ?? [];
  });
  const texts = Object.entries(track.texts).map(([name, column]) => write(name, column[stop]));
  keepOnly([...charts, ...maps, ...texts]);
}

/** @param {SingleFrame} frame */
export function showSingle({ texts, figures, drawings }) {
  const written = Object.entries(texts).map(([name, text]) => write(name, text));
  for (const [id, markup] of Object.entries(drawings)) fill(document.getElementById(id), markup);
  const charts = Object.entries(figures).map(([id, figure]) => redraw(chartCalled(id), figure));
  keepOnly([...charts, ...written]);
}

/** The page has been drawn anew. */
export function clear() {
  keepOnly([]);
  [live, inView] = [null, null];
}

/** @param {string} id */
const chartCalled = (id) => first(`[data-chart="${CSS.escape(id)}"]`);

/**
 * Axes hold still during a drag. Dash draws the chart again, with its own axes, when the slider is let go.
 * @param {HTMLElement | null} chart
 * @param {Figure} figure
 */
function redraw(chart, { data, layout }) {
  const plot = chart && plotIn(chart);
  if (!plot) return undefined;
  overlay.erase(chart);
  const { yaxis } = plot.layout;
  const still = yaxis?.type && yaxis.type === layout.yaxis?.type ? { yaxis } : {};
  void window.Plotly.react(plot, data, { ...layout, ...still, autosize: true });
  return chart;
}

/**
 * @param {string} name
 * @param {Words} text
 */
function write(name, text) {
  live ??= new Map(all("[data-live]").map((element) => [element.dataset.live ?? "", element]));
  const element = live.get(name);
  if (!element) return undefined;
  if (element instanceof HTMLInputElement) {
    element.value = String(text); // React puts its own value back when it next draws the box
    return undefined;
  }
  const entry = played.get(element) ?? { own: [...element.childNodes] };
  if (String(entry.text) !== String(text) || entry.text === undefined) element.replaceChildren(...nodesOf(text));
  played.set(element, { ...entry, text });
  return element;
}

/**
 * As `rich` in components/ui/text.py.
 * @param {Words} text
 */
function nodesOf(text) {
  /** @type {[string, string][]} */
  const pieces = typeof text === "string" ? [[text, ""]] : text;
  return pieces
    .filter(([words]) => words)
    .map(([words, style]) => {
      if (!style) return words;
      const look = style === "sub" ? {} : { className: style };
      return Object.assign(document.createElement(style === "sub" ? "sub" : "small"), look, { textContent: words });
    });
}

/**
 * Marks these, and gives all others back what they held.
 * @param {(HTMLElement | undefined)[]} elements
 */
function keepOnly(elements) {
  const wanted = new Set(elements.filter((element) => element !== undefined));
  for (const [element, { own, text }] of played) {
    if (wanted.has(element)) continue;
    if (text === undefined) overlay.erase(element);
    else element.replaceChildren(...own);
    delete element.dataset.played;
    played.delete(element);
  }
  for (const element of wanted) {
    if (!played.has(element)) played.set(element, { own: [] });
    if (!element.dataset.played) element.dataset.played = "true";
  }
  document.body.classList.toggle("dragging", wanted.size > 0);
}
