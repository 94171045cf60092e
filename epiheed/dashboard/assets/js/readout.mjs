// On a phone a tooltip would cover most of its chart. The style sheet hides it, and its text is shown below.
import { all, around } from "./dom.mjs";

const narrow = window.matchMedia("(max-width: 800px)");

/** @param {HTMLElement} plot */
function copyTooltip(plot) {
  const lines = all(".hoverlayer text", plot).flatMap((text) =>
    all(".line", text).length ? all(".line", text) : text,
  );
  if (lines.length) plot.dataset.readout = lines.map((line) => line.textContent?.replace(" : ", ": ")).join(" · ");
}

/** @param {Event} event */
function follow(event) {
  const plot = narrow.matches && around(event, ".plot");
  if (plot)
    setTimeout(copyTooltip, 120, plot); // Plotly draws its tooltip a moment later
  else if (event.type === "pointerup") for (const old of all("[data-readout]")) delete old.dataset.readout;
}

// Where there is a mouse as well, a tap's tooltip is gone as soon as the browser has looked where the mouse is.
document.addEventListener(
  "click",
  (event) => {
    const plot = narrow.matches && around(event, ".plot");
    if (plot) copyTooltip(plot);
  },
  true,
);

for (const type of ["mousemove", "pointerup"]) document.addEventListener(type, follow, true);
