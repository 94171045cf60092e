// Turns what the user does into edits for the session.
(() => {
  const app = (window.epiheed ??= {});
  const OWN = ["slider", "box"]; // these report for themselves, so Dash's value for them may be out of date

  function asText(value, id) {
    if (Array.isArray(value)) return value.join(id.as.at(-1));
    return typeof value === "boolean" ? String(Number(value)) : String(value ?? "");
  }

  function changed(id, value) {
    if (!app.patch.isNews(id, value)) return;
    const key = id.edit ?? id.flip;
    const [action] = key.split(".");
    if (app.commands.has(action)) app.commands.run(action, asText(value, id), key);
    else app.session.edit(key, asText(value, id));
  }

  app.controls = { changed };

  (window.dash_clientside ??= {}).epiheed = {
    controlsChanged() {
      app.session.start();
      for (const { prop_id: prop, value } of window.dash_clientside.callback_context.triggered) {
        if (!prop.startsWith("{")) continue;
        const id = JSON.parse(prop.slice(0, prop.lastIndexOf(".")));
        if (id.pick && value) {
          app.session.edit(id.pick, `${value.points[0].x} ${value.points[0].y}`);
          window.dash_clientside.set_props(id, { clickData: null }); // so that the same point can be clicked again
        } else if (!id.pick && !OWN.includes(id.as)) {
          changed(id, value);
        }
      }
    },
  };

  document.addEventListener("click", (event) => {
    const target = event.target.closest("[data-edit], [data-submit], [data-do], a[data-page], a[data-open]");
    if (!target) return;
    const { edit, submit, do: command, page, value, confirm } = target.dataset;
    if (confirm && !window.confirm(confirm)) return;
    if (submit) {
      const fields = [...target.closest(".form").querySelectorAll("[name]")];
      return app.session.edit(submit, JSON.stringify(Object.fromEntries(fields.map((f) => [f.name, f.value]))));
    }
    if (edit) return app.session.edit(edit, value);
    if (command) return app.commands.run(command, value, target);
    if (event.ctrlKey || event.metaKey || event.shiftKey) return; // a new tab or window
    event.preventDefault();
    if (page === undefined) app.session.open(new URL(target.href));
    else app.session.edit("page", page);
  });

  document.addEventListener("keydown", ({ key, target }) => {
    if (key === "Enter" && target.matches("input[name]")) target.closest(".form")?.querySelector("[data-submit]").click();
  });

  document.addEventListener("toggle", ({ target }) => target.id && app.session.fold(target.id, target.open), true);

  // A slider reports its last value a frame after it is let go, so the gesture ends a moment later.
  let ending;
  function begin(event) {
    const moves = event.type === "pointerdown" || /^(Arrow|Page|Home|End)/.test(event.key);
    const slider = event.target.closest?.(".mantine-Slider-root");
    if (!moves || event.altKey || !slider) return;
    clearTimeout(ending);
    app.session.gesture(true);
    document.body.dataset.busy = "true";
  }
  function end() {
    clearTimeout(ending);
    ending = setTimeout(() => app.session.gesture(false), 60);
  }
  for (const type of ["pointerdown", "keydown"]) document.addEventListener(type, begin, true);
  for (const type of ["pointerup", "pointercancel", "keyup"]) document.addEventListener(type, end, true);
  window.addEventListener("blur", end);

  // A finger that lands on a slider's track may be scrolling. If it was a tap, the browser follows with a click.
  document.addEventListener("touchstart", (event) => {
    if (event.target.closest(".mantine-Slider-root") && !event.target.closest("[role=slider]")) event.stopPropagation();
  }, { capture: true, passive: true });

  // A typed date counts on Enter or on leaving the field; one picked from the calendar counts at once.
  let typing = false;
  document.addEventListener("keydown", () => (typing = true), true);
  document.addEventListener("pointerdown", () => (typing = false), true);
  document.addEventListener("change", ({ target }) => {
    if (target.type === "date" && !typing) setTimeout(() => target.blur());
  });
})();
