// The presentation's keys. A letter presses the button that shows it, so the page decides what each one does.
(() => {
  const app = window.epiheed;
  const LARGE_STEPS = 20; // across a slider, with Shift
  const DIRECTIONS = { ArrowLeft: -1, ArrowRight: 1 };

  const presenting = () => document.querySelector(".on-present");
  const thumbs = () => [...document.querySelectorAll(".on-present .lever [role=slider]")];
  const isTyping = (target) => target.matches("input:not([type=checkbox]), textarea, select") || target.isContentEditable;

  function stride(thumb, direction) {
    const [now, low, high] = ["now", "min", "max"].map((part) => Number(thumb.getAttribute(`aria-value${part}`)));
    const value = Number(Math.min(high, Math.max(low, now + (direction * (high - low)) / LARGE_STEPS)).toFixed(8));
    const id = JSON.parse(thumb.closest(".mantine-Slider-root").id);
    app.controls.changed(id, value);
    app.patch.show(id, value);
  }

  /** What the key does here, if anything. */
  function actionOf({ key, target, shiftKey, repeat }) {
    if (isTyping(target)) {
      return key === "Escape" && !target.hasAttribute("data-expanded") && (() => target.blur());
    }
    if (key in DIRECTIONS) {
      if (target.matches("[role=slider]")) return shiftKey && (() => stride(target, DIRECTIONS[key]));
      return !target.matches(".scroll") && (() => thumbs()[0]?.focus());
    }
    if (repeat) return null;
    if (key === "Escape") return () => app.session.edit("present-leave");
    if (!document.querySelector("#present-keys[data-letters=true]")) return null;
    if (/^[1-9]$/.test(key)) return () => thumbs()[key - 1]?.focus();
    const button = /^[a-z]$/i.test(key) && document.querySelector(`#present-keys [aria-keyshortcuts=${key.toUpperCase()}]`);
    return button && (() => button.click());
  }

  function onKey(event) {
    if (!presenting() || event.ctrlKey || event.metaKey || event.altKey) return;
    const action = actionOf(event);
    if (!action) return;
    event.preventDefault();
    event.stopPropagation(); // or the slider would add a step of its own
    action();
  }
  document.addEventListener("keydown", onKey, true);

  // Full screen belongs to the presentation, however that is left.
  const leaving = new MutationObserver(() => presenting() || (document.fullscreenElement && document.exitFullscreen()));
  document.addEventListener("fullscreenchange", () => {
    if (document.fullscreenElement) leaving.observe(document.body, { childList: true, subtree: true });
    else leaving.disconnect();
  });

  app.commands.add({
    fullScreen() {
      if (document.fullscreenElement) return document.exitFullscreen();
      const refuse = () => app.messages.show("info", "This browser does not allow full screen here.", { seconds: 6 });
      return document.fullscreenEnabled ? document.documentElement.requestFullscreen().catch(refuse) : refuse();
    },

    // By way of a selection, which works over plain HTTP and leaves the text ready to copy by hand.
    copyText(id) {
      getSelection().selectAllChildren(document.getElementById(id));
      const outcome = document.execCommand("copy") ? "Copied." : "The text is selected. Press Ctrl-C to copy it.";
      app.messages.show("info", outcome, { seconds: 6 });
    },
  });
})();
