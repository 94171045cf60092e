// Prints the first page of the report's preview.
import * as commands from "../commands.mjs";
import { first } from "../dom.mjs";

commands.add({
  async printMemo() {
    const preview = first("#briefing-preview");
    if (!(preview instanceof HTMLIFrameElement)) return;
    // A recommendation that was just typed has a new preview on its way.
    const latest = new DOMParser().parseFromString(preview.srcdoc, "text/html").body.textContent;
    if (preview.contentDocument?.body?.textContent !== latest) {
      await new Promise((done) => preview.addEventListener("load", done, { once: true }));
    }
    preview.contentDocument?.body.classList.add("memo-only");
    preview.contentWindow?.print();
  },
});
