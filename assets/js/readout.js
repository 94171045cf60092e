// On a phone a tooltip would cover most of its chart. The style sheet hides it, and its text is shown below.
(() => {
  const narrow = window.matchMedia("(max-width: 800px)");

  function copyTooltip(plot) {
    const texts = [...plot.querySelectorAll(".hoverlayer text")];
    const lines = texts.flatMap((text) => (text.querySelector(".line") ? [...text.querySelectorAll(".line")] : [text]));
    if (lines.length) plot.dataset.readout = lines.map((line) => line.textContent.replace(" : ", ": ")).join(" · ");
  }

  for (const type of ["mousemove", "pointerup"]) {
    document.addEventListener(type, ({ target }) => {
      const plot = narrow.matches && target.closest?.(".plot");
      if (plot) setTimeout(copyTooltip, 120, plot); // Plotly draws its tooltip a moment later
      else if (type === "pointerup") for (const old of document.querySelectorAll("[data-readout]")) delete old.dataset.readout;
    }, true);
  }
})();
