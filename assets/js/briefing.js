// The Copy buttons of "Reproduce this". Scripts load by name, so the commands are not there until the page is.
window.addEventListener("DOMContentLoaded", () => {
  const app = window.epiheed;
  app.commands.add({
    copyText(id) {
      // Copying a selection also works over plain HTTP, and shows what was taken.
      window.getSelection().selectAllChildren(document.getElementById(id));
      const done = document.execCommand("copy") ? "Copied." : "The text is selected. Copy it with Ctrl+C.";
      app.messages.show("info", done, { seconds: 4 });
    },
  });
});
