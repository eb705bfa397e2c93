// Creating the elements of the canvas and the text view. Names reach the page only as text nodes.

/**
 * @param {Element} parent
 * @param {string} tag
 * @param {Record<string, string | number>} [attributes]
 * @param {string} [text]
 * @returns {any} the element, of whichever kind `tag` names
 */
export function addElement(parent, tag, attributes = {}, text = "") {
  const drawn = tag === "svg" || parent instanceof SVGElement;
  const element = drawn
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.textContent = text;
  return parent.appendChild(element);
}

/** @param {Element} parent @param {string} text @param {() => void} action @returns {HTMLButtonElement} */
export function addButton(parent, text, action, title = text) {
  return Object.assign(addElement(parent, "button", { title }, text), { onclick: action });
}

/** @param {string} name */
export const shortName = (name) => (name.length > 14 ? `${name.slice(0, 13)}…` : name);

/**
 * A component's default export, which keeps one editor for each place on the page.
 * @template Data
 * @param {new (parent: HTMLElement, data: Data) => {root: HTMLElement, receive(component: StreamlitComponent<Data>): void}} Editor
 */
export function editorComponent(Editor) {
  /** @type {WeakMap<HTMLElement, InstanceType<typeof Editor>>} */
  const editors = new WeakMap();
  return (/** @type {StreamlitComponent<Data>} */ component) => {
    const { parentElement, data } = component;
    let editor = editors.get(parentElement);
    if (!editor || !parentElement.contains(editor.root)) {
      editor = new Editor(parentElement, data);
      editors.set(parentElement, editor);
    }
    editor.receive(component);
  };
}
