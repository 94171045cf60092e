// Dash components of epiheed's own.
//
// Any change to Dash's store costs time for every component on the page. So what changes in a drag holds its
// own state, and `redraw` reaches it directly.
window.epiheedComponents = (() => {
  const redraws = new Map();
  const create = (...parts) => window.React.createElement(...parts);

  /** The latest of what Dash gave, and of what was given since to `redraw` or to the setter. */
  function useLatest(name, given) {
    const [latest, setLatest] = window.React.useState(null);
    const set = (value) => setLatest({ after: given, value });
    window.React.useLayoutEffect(() => {
      redraws.set(name, set);
      return () => redraws.get(name) === set && redraws.delete(name);
    });
    return [latest && latest.after === given ? latest.value : given, set];
  }

  function element(node) {
    if (Array.isArray(node)) return create(window.React.Fragment, null, ...node.map(element));
    if (!node?.namespace) return node ?? null;
    const { children, ...props } = node.props;
    return create(node.type.toLowerCase(), props, element(children));
  }

  /** One of Mantine's controls, whose value goes between it and the session without passing through Dash. */
  function useControl(name, props) {
    const id = JSON.parse(props.id); // Dash hands it over as text
    const [value, set] = useLatest(props.id, props.value);
    function setProps(changed) {
      if (!("value" in changed)) return;
      set(changed.value);
      window.epiheed.controls.changed(id, changed.value);
    }
    return create(window.dash_mantine_components[name], { ...props, value, setProps });
  }

  return {
    // The browser's half of components/markup.py.
    Markup: ({ id, html, className }) => create("div", { id, className, dangerouslySetInnerHTML: { __html: html } }),

    // A tree of plain HTML, so that a table is one component and not hundreds.
    Plain: ({ id, tree }) => element(useLatest(id, tree)[0]),

    Slider({ spoken, ...props }) {
      window.React.useEffect(() => {
        const thumb = document.getElementById(props.id)?.querySelector("[role=slider]");
        if (thumb) thumb.ariaValueText = spoken ?? null; // which Mantine has no property for
      }, [spoken, props.id, props.min, props.max]);
      return useControl("Slider", { ...props, updatemode: "drag" });
    },

    TextInput: ({ label, ...props }) => useControl("TextInput", { ...props, label: element(label) }),

    redraw(name, value) {
      redraws.get(name)?.(value);
      return redraws.has(name);
    },
  };
})();
