// Text from the data reaches the page only as text nodes, through here.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

/** Shows an element with this text, or hides it if there is none. */
export function show(node, text) {
  node.hidden = !text;
  if (node.textContent !== (text ?? "")) node.textContent = text ?? "";
}

const shapes = new WeakMap();

/** Makes an element's children anew only if their data has changed, so that the focus and an open list survive. */
export function fill(parent, data, create) {
  const shape = JSON.stringify(data);
  if (shapes.get(parent) === shape) return;
  shapes.set(parent, shape);
  parent.replaceChildren(...data.map(create));
}
