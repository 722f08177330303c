// Describes elements as data and brings the document into line with them. Elements that stay keep their focus, scroll
// and typed text, and a string only ever becomes a text node or an attribute's value.

/** @typedef {Record<string, unknown>} Props */
/** @typedef {Tag | string | number | boolean | null | undefined | Children} Child */
/** @typedef {{ readonly [index: number]: Child, readonly length: number }} Children */

export class Tag {
  /** @param {string} name @param {Props} props @param {Child[]} children */
  constructor(name, props, children) {
    this.name = name;
    this.props = props;
    this.children = children;
  }
}

/**
 * @param {string} selector the element's name and classes, as in "p.muted"
 * @param {Props | Child} [first] attributes, or the first child. `key` identifies an element among its siblings, `vars`
 *     sets CSS variables, and `value`, `spec` and `on...` set properties.
 * @param {Child[]} rest
 */
export function h(selector, first, ...rest) {
  const [name, ...classes] = selector.split(".");
  const hasProps = first?.constructor === Object;
  const props = { class: classes.filter(Boolean).join(" ") || null, ...(hasProps ? /** @type {Props} */ (first) : {}) };
  return new Tag(name, props, hasProps ? rest : [/** @type {Child} */ (first), ...rest]);
}

/** @type {WeakMap<Node, Tag>} */
const drawn = new WeakMap();

/** Makes the element's content that of the description. @template {HTMLElement} E @param {E} element @param {Child} content */
export function render(element, content) {
  const focused = document.activeElement;
  patchChildren(element, [content]);
  // Moving a row, as a live sort does, takes the focus from it.
  if (focused instanceof HTMLElement && focused.isConnected && focused !== document.activeElement)
    focused.focus({ preventScroll: true });
  return element;
}

/** An absent child keeps its place as empty text, so that its siblings are not rebuilt when it appears. @param {Child} child @returns {(Tag | string)[]} */
function flatten(child) {
  if (Array.isArray(child)) return child.flatMap(flatten);
  if (child instanceof Tag) return [child];
  return [child == null || typeof child === "boolean" ? "" : String(child)];
}

/** @param {HTMLElement} parent @param {Child[]} children */
function patchChildren(parent, children) {
  const old = [...parent.childNodes];
  const keyed = new Map(old.map((node) => [drawn.get(node)?.props.key, node]));
  const unkeyed = old.filter((node) => drawn.get(node)?.props.key === undefined).values();
  const nodes = flatten(children).map((child) => {
    const key = child instanceof Tag ? child.props.key : undefined;
    const node = key === undefined ? unkeyed.next().value : keyed.get(key);
    keyed.delete(key);
    return patch(node, child);
  });
  const kept = new Set(nodes);
  old.filter((node) => !kept.has(node)).forEach((node) => node.remove());
  let next = parent.firstChild;
  for (const node of nodes) {
    if (node === next) next = node.nextSibling;
    else parent.insertBefore(node, next);
  }
}

/** @param {ChildNode | undefined} node @param {Tag | string} child @returns {ChildNode} */
function patch(node, child) {
  if (typeof child === "string") {
    if (!(node instanceof Text)) return new Text(child);
    if (node.data !== child) node.data = child;
    return node;
  }
  const element =
    node instanceof HTMLElement && node.localName === child.name ? node : document.createElement(child.name);
  const before = drawn.get(element)?.props ?? {};
  drawn.set(element, child);
  if (!("spec" in child.props)) patchChildren(element, child.children);
  for (const name of Object.keys({ ...before, ...child.props })) {
    const value = child.props[name];
    if ((name === "value" && child.name !== "option") || name === "spec" || name.startsWith("on")) {
      if (Reflect.get(element, name) !== value) Reflect.set(element, name, value ?? null);
    } else if (name === "vars") {
      Object.entries(value ?? {}).forEach(([variable, text]) => element.style.setProperty(`--${variable}`, text));
    } else if (name !== "key" && value !== before[name]) {
      if (value == null || value === false) element.removeAttribute(name);
      else element.setAttribute(name, String(value));
    }
  }
  return element;
}
