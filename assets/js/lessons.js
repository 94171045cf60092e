// Lessons: keeps the keyboard's place as a step changes.
(() => {
  const app = (window.epiheed ??= {});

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
