// Draws a page's plain HTML with React alone.
//
// Dash makes each component listen to its store, which changes dozens of times in one edit. So all the HTML of a region
// becomes one component, and Dash keeps only the controls, the charts, and the elements that it updates by their ids.
import { painted } from "./dom.mjs";

const HTML = "dash_html_components";

/** @param {DashNode} node See `UPDATED` in components/elements.py. */
const isPlain = (node) => node.namespace === HTML && !node.props.disable_n_clicks;

/**
 * @param {unknown} node
 * @returns {node is DashNode}
 */
const isComponent = (node) => typeof node === "object" && node !== null && "namespace" in node;

/**
 * The same children, as Dash should have them.
 * @param {unknown} children
 * @returns {unknown}
 */
export function merged(children) {
  if (![children].flat().some(isComponent)) return children;
  /** @type {DashNode[]} */
  const kept = [];

  /** @type {(node: unknown) => unknown} */
  function take(node) {
    if (Array.isArray(node)) return node.map(take);
    if (!isComponent(node)) return node;
    if (isPlain(node)) return { ...node, props: { ...node.props, children: take(node.props.children) } };
    mergeWithin(node.props);
    return { ...node, props: { id: node.props.id }, place: kept.push(node) - 1 };
  }

  const tree = take(children);
  return { namespace: "epiheed", type: "Plain", props: { tree, children: kept } };
}

/** @param {DashNode["props"]} props */
function mergeWithin(props) {
  if (props.children) props.children = merged(props.children);
}

/** @param {{tree: unknown, children: unknown}} props The children are those that Dash kept, ready drawn. */
function Plain({ tree, children }) {
  const { createElement, Fragment } = window.React;
  const kept = [children].flat();

  /** @type {(node: unknown) => unknown} */
  function drawn(node) {
    // As in Dash, an element stays while its id or its place does.
    if (Array.isArray(node)) {
      return node.map((one, i) =>
        isComponent(one) ? createElement(Fragment, { key: JSON.stringify(one.props.id ?? i) }, drawn(one)) : one,
      );
    }
    if (!isComponent(node)) return node;
    if (node.place !== undefined) return kept[node.place];
    const { children: inside, ...props } = node.props;
    for (const name of ["href", "src"]) if (props[name]) props[name] = window.dash_clientside.clean_url(props[name]);
    const content = props["data-later"] ? createElement(Later, {}, drawn(inside)) : drawn(inside);
    return createElement(node.type.toLowerCase(), props, content);
  }

  return drawn(tree);
}

/** @param {{children: unknown}} props On arrival, they wait until the rest of the page has been painted. */
function Later({ children }) {
  const [isDue, setDue] = window.React.useState(false);
  window.React.useEffect(() => void painted().then(() => setDue(true)), []);
  return isDue ? children : null;
}

/** Dash looks for a component under its namespace, and calls these hooks with all that the server sends. */
export const forDash = {
  Plain,
  hooks: {
    /** @param {DashNode} layout */
    layout_post: (layout) => mergeWithin(layout.props),
    /** @type {(request: unknown, outputs?: Record<string, DashNode["props"]>) => void} */
    request_post: (_request, outputs) => Object.values(outputs ?? {}).forEach(mergeWithin),
  },
};
