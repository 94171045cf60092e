// The header's menus are <details>. They close as a menu should: on a choice, a click elsewhere, Escape or leaving it.
import { all, around, first } from "./dom.mjs";

/** @param {Element | null | undefined} kept */
function closeAllBut(kept) {
  for (const menu of all(".menu[open]")) if (menu !== kept) menu.removeAttribute("open");
}

document.addEventListener("click", (event) => closeAllBut(around(event, ".menu :is(summary, p)")?.closest(".menu")));
document.addEventListener("focusin", (event) => closeAllBut(around(event, ".menu")));

document.addEventListener("keydown", ({ key }) => {
  const menu = first(".menu[open]");
  if (key !== "Escape" || !menu) return;
  menu.removeAttribute("open");
  first("summary", menu)?.focus();
});
