// The header's menu is a <details>. It closes as a menu should: on a choice, a click elsewhere, Escape or leaving it.
import { around, first } from "./dom.mjs";

const openMenu = () => first(".menu[open]");

document.addEventListener("click", (event) => {
  if (!around(event, ".menu > summary")) openMenu()?.removeAttribute("open");
});

document.addEventListener("focusin", (event) => {
  if (!around(event, ".menu")) openMenu()?.removeAttribute("open");
});

document.addEventListener("keydown", ({ key }) => {
  const menu = openMenu();
  if (key !== "Escape" || !menu) return;
  menu.removeAttribute("open");
  first("summary", menu)?.focus();
});
