// Short messages at the foot of the window: a refusal, a copied link, a lost connection.
(window.epiheed ??= {}).messages = (() => {
  const clear = (kind) => document.querySelectorAll(`#messages .${kind}`).forEach((old) => old.remove());

  function button(label, action) {
    const element = Object.assign(document.createElement("button"), { className: "button", textContent: label });
    element.addEventListener("click", action);
    return element;
  }

  /** Replaces the last message of its kind. With `seconds` it goes by itself; `actions` maps labels to functions. */
  function show(kind, text, { seconds, actions = {} } = {}) {
    clear(kind);
    const message = Object.assign(document.createElement("div"), { className: `message ${kind}` });
    message.append(Object.assign(document.createElement("p"), { textContent: text }));
    for (const [label, action] of Object.entries({ ...actions, Close: () => message.remove() })) {
      message.append(button(label, action));
    }
    document.getElementById("messages").append(message);
    if (seconds) setTimeout(() => message.remove(), seconds * 1000);
  }

  return { show, clear };
})();
