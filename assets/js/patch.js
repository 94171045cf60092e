// Brings the page in line with the server's latest components, touching only what differs. So a chart is
// redrawn and not rebuilt, and a field keeps its focus and whatever is being typed into it.
(window.epiheed ??= {}).patch = (() => {
  const sent = {}; // each region's components as the server last sent them
  const drawn = {}; // and as Dash has them
  const values = new Map(); // what each control holds now, whether the user or the server put it there
  const UNTIL_RELEASE = ["aria-label", "spoken"]; // for screen readers, which would only chatter in a drag

  const isComponent = (node) => Boolean(node?.namespace);
  const isHtml = (node) => node.namespace === "dash_html_components";
  const same = (a, b) => a === b || JSON.stringify(a) === JSON.stringify(b);
  const nameOf = (id) => (typeof id === "string" ? id : JSON.stringify(id, Object.keys(id).sort()));
  const valueProp = (id) => (id?.edit ? "value" : id?.flip ? "checked" : null);

  function* walk(node) {
    if (Array.isArray(node)) for (const child of node) yield* walk(child);
    if (!isComponent(node)) return;
    yield node;
    yield* walk(node.props.children);
  }

  /** Puts back the sections that the server left out because they are out of sight. */
  function restore(next, old) {
    const before = new Map([...walk(old)].map(({ props }) => [props.id, props]));
    for (const node of walk(next)) {
      if (node.props.unchanged) node.props = before.get(node.props.id) ?? { id: node.props.id };
    }
  }

  /** A copy in which each stretch of HTML with no id in it is one `Plain` component. */
  function simplified(node) {
    const isPlain = (tree) => [...walk(tree)].every((part) => isHtml(part) && part.props.id === undefined);
    const plain = (props) => ({ type: "Plain", namespace: "epiheedComponents", props });
    if (Array.isArray(node)) return node.map(simplified);
    if (!isComponent(node)) return node;
    if (isPlain(node)) return plain({ tree: node });
    const { id, children } = node.props;
    const content = isHtml(node) && isPlain(children) ? plain({ id: `in ${id}`, tree: children }) : simplified(children);
    return { ...node, props: content === undefined ? { ...node.props } : { ...node.props, children: content } };
  }

  /** The updates that turn `old` into `next`, or null if only an ancestor with an id can make the change. */
  function differences(old, next, options) {
    if (Array.isArray(old) && Array.isArray(next)) {
      if (old.length !== next.length) return null;
      const parts = next.map((node, i) => differences(old[i], node, options));
      return parts.includes(null) ? null : parts.flat();
    }
    if (!isComponent(old) || !isComponent(next)) return same(old, next) ? [] : null;
    const { id, children } = next.props;
    if (old.type !== next.type || !same(old.props.id, id)) return null;

    const changed = {};
    for (const prop of new Set([...Object.keys(old.props), ...Object.keys(next.props)])) {
      if (options.dragging && UNTIL_RELEASE.includes(prop)) next.props[prop] = old.props[prop];
      const isValue = prop === valueProp(id);
      if (prop === "children" || (isValue && options.isInUse(id))) continue;
      if (!same(isValue ? values.get(nameOf(id)) : old.props[prop], next.props[prop])) changed[prop] = next.props[prop];
    }
    if (options.dragging && changed.figure) {
      // The mark makes it differ from the next figure, so that Dash is given that one on release.
      changed.figure = next.props.figure = { ...withAxisOf(old.props.figure, changed.figure), dragged: true };
    }
    const inside = differences(old.props.children, children, options);
    if (inside === null) changed.children = children ?? null;
    if (!Object.keys(changed).length) return inside;
    return id === undefined ? null : [[id, changed], ...(inside ?? [])];
  }

  /** Axes hold still during a drag. */
  function withAxisOf({ layout: { yaxis } }, figure) {
    return yaxis?.type && yaxis.type === figure.layout.yaxis?.type ? { ...figure, layout: { ...figure.layout, yaxis } } : figure;
  }

  /** Gives a control a value. False if it is one that only Dash can redraw. */
  function show(id, value) {
    values.set(nameOf(id), value);
    return window.epiheedComponents.redraw(nameOf(id), value);
  }

  function apply(id, props, dragging) {
    if ("tree" in props && window.epiheedComponents.redraw(id, props.tree)) return;
    if (String(Object.keys(props)) === "value" && show(id, props.value)) return;
    const copy = structuredClone(props); // Dash and Plotly write into what they are given
    const plot = dragging && copy.figure && document.getElementById(nameOf(id))?.querySelector(".js-plotly-plot");
    if (plot?.layout) return window.Plotly.react(plot, copy.figure.data, { ...copy.figure.layout, autosize: true });
    for (const { props: own } of walk({ namespace: "update", props: { id, ...props } })) {
      const prop = valueProp(own.id);
      if (prop && prop in own) show(own.id, own[prop]);
    }
    window.dash_clientside.set_props(id, copy);
  }

  /** `options.isInUse(id)` spares a control that the user is ahead on; `options.dragging` is true in a gesture. */
  function draw(regions, options) {
    for (const [region, components] of Object.entries(regions)) {
      restore(components, sent[region]);
      const children = simplified(components);
      const updates = differences(drawn[region], children, options) ?? [[region, { children }]];
      [sent[region], drawn[region]] = [components, children];
      for (const [id, props] of updates) apply(id, props, options.dragging);
    }
  }

  /** Whether a control's value is the user's doing, and not an echo of the server's. */
  function isNews(id, value) {
    const news = !same(values.get(nameOf(id)) ?? null, value ?? null);
    values.set(nameOf(id), value);
    return news;
  }

  return { draw, show, isNews };
})();
