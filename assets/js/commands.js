// What only the browser can do: the clipboard, files and images.
(window.epiheed ??= {}).commands = (() => {
  const app = window.epiheed;

  function save(url, name) {
    Object.assign(document.createElement("a"), { href: url, download: name }).click();
  }

  function pickFile(accept) {
    const picker = Object.assign(document.createElement("input"), { type: "file", accept });
    picker.click();
    return new Promise((done) => (picker.onchange = picker.oncancel = () => done(picker.files[0])));
  }

  async function toClipboard(text) {
    try {
      await navigator.clipboard.writeText(text);
      return true;
    } catch {
      // Pages served over plain HTTP, as in a classroom, have no navigator.clipboard.
      const field = Object.assign(document.createElement("textarea"), { value: text, className: "offscreen" });
      document.body.append(field);
      field.select();
      const copied = document.execCommand("copy");
      field.remove();
      return copied;
    }
  }

  const commands = {
    async copy() {
      const link = app.session.link();
      if (link === null) {
        const actions = { "Save file": () => run("download", "scenario.json") };
        return app.messages.show("info", "This scenario is too large for a link. Share it as a file.", { actions });
      }
      const done = (await toClipboard(link)) ? "Link copied." : `Copy this link: ${link}`;
      if (!/^(localhost|127\.[\d.]+|\[::1\]|0\.0\.0\.0)$/.test(new URL(link).hostname)) {
        return app.messages.show("info", done, { seconds: done.includes(link) ? 0 : 4 });
      }
      const advice = "To serve a room, start epiheed with --host 0.0.0.0 and open the network address that it prints.";
      app.messages.show("info", `${done} It opens on this computer only. ${advice}`, { seconds: 20 });
    },

    async download(name) {
      const response = await app.session.post(`_download/${name}`);
      const header = response.headers.get("Content-Disposition");
      const named = header.match(/filename\*=UTF-8''(.+)/) ?? header.match(/filename="?([^";]+)/);
      const url = URL.createObjectURL(await response.blob());
      save(url, decodeURIComponent(named[1]));
      setTimeout(() => URL.revokeObjectURL(url), 60_000);
    },

    async image(cardId) {
      const card = document.getElementById(cardId);
      const { data, layout } = card.querySelector(".js-plotly-plot");
      const title = card.querySelector("h2").textContent;
      const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
      const subtitle = { text: escaped(document.title.split(" · ").slice(1).join(" · ")) };
      const framed = {
        ...layout,
        title: { text: escaped(title), subtitle, x: 0.02, y: 0.95, font: { size: 20 } },
        font: { ...layout.font, size: 14 },
        margin: { ...layout.margin, l: Math.max(layout.margin.l, 70), r: 30, t: 115, b: 60, autoexpand: true },
        paper_bgcolor: "#ffffff",
      };
      const keyed = data.map((trace) => (trace.colorbar ? { ...trace, showscale: true } : trace));
      const url = await window.Plotly.toImage({ data: keyed, layout: framed }, { width: 1000, height: 600, scale: 2 });
      save(url, `${title.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-").replace(/^-|-$/g, "")}.png`);
    },

    async upload(key) {
      const file = await pickFile(".json,application/json");
      if (!file) return;
      const reader = new FileReader();
      reader.onload = () => app.session.edit(key, reader.result.split(",")[1] ?? "");
      reader.onerror = () => app.messages.show("refusal", "The file could not be read.");
      reader.readAsDataURL(file.slice(0, 2 ** 20 + 1)); // enough for the server to see if it is too large
    },

    panel(_, button) {
      button.ariaExpanded = String(!document.body.classList.toggle("panel-closed"));
    },

    skip: () => document.getElementById("main").focus(),
  };

  /** `origin` is the button that was pressed, or the key of the control that was changed. */
  async function run(name, argument, origin) {
    try {
      await app.session.settled();
      await commands[name](argument, origin);
    } catch (error) {
      app.messages.show("refusal", error instanceof TypeError ? "The server cannot be reached." : error.message);
      app.session.refresh(); // which puts a control back as it was
    }
  }

  return { run, pickFile, has: (name) => name in commands, add: (more) => Object.assign(commands, more) };
})();
