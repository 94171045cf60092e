// Lessons: opens a short link with its step's scenario, and keeps the keyboard's place as a step changes.
(() => {
  const app = (window.epiheed ??= {});

  const keys = new URLSearchParams(location.search);
  if (keys.has("lesson") && !keys.has("preset") && !keys.has("model")) {
    new MutationObserver((_, observer) => {
      if (!document.getElementById("finding")) return;
      observer.disconnect();
      const link = document.querySelector("#lesson-scenario a");
      if (!link || document.getElementById("link-problems").textContent) return;
      history.replaceState(null, "", link.href); // in place of the short link, so that Back does not return to it
      window.dispatchEvent(new PopStateEvent("popstate"));
    }).observe(document.documentElement, { childList: true, subtree: true });
  }

  document.addEventListener("click", async ({ target }) => {
    const button = target.closest('[data-edit^="lesson"], [data-submit^="lesson"], [data-edit="welcomed"]');
    if (!button) return;
    const { edit, value } = button.dataset;
    await app.session.settled();
    await new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn)));
    const choice = `[data-edit="lesson-choice"][data-value="${value}"]`;
    const places = edit === "lesson-choice" ? [choice] : ["#lesson-answer", "#lesson-step", "#main"];
    const place = places.map((selector) => document.querySelector(selector)).find(Boolean);
    if (edit === "lesson-list" || edit?.startsWith("lesson.")) window.scrollTo(0, 0);
    place?.focus({ preventScroll: place.id !== "lesson-answer" });
  });
})();
