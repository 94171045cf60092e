// Lessons: keeps the keyboard's place as a step changes.
import { around, first, painted } from "../dom.mjs";
import * as session from "../session.mjs";

document.addEventListener("click", async (event) => {
  const button = around(event, '[data-edit^="lesson"], [data-submit^="lesson"], [data-edit="welcomed"]');
  if (!button) return;
  const { edit, value } = button.dataset;
  await session.settled();
  await painted();
  const choice = `[data-edit="lesson-choice"][data-value="${value}"]`;
  const places = edit === "lesson-choice" ? [choice] : ["#lesson-answer", "#lesson-step", "#main"];
  const place = places.map((selector) => first(selector)).find(Boolean);
  if (edit === "lesson-list" || edit === "lesson-mine" || edit?.startsWith("lesson.")) window.scrollTo(0, 0);
  place?.focus({ preventScroll: place.id !== "lesson-answer" });
});
