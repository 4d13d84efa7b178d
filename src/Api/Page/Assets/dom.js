// Brings the document up to date in place, so that focus, scrolling and half-typed text survive an answer.

/** @type {(selector: string) => HTMLElement} */
export const find = selector => document.querySelector(selector);

/** The field that has been typed in and not yet left. */
let typing = null;
document.addEventListener('input', ({ target }) => { typing = target; });
document.addEventListener('change', () => { typing = null; }, true);

/**
 * @param {HTMLElement} element
 * @param {string} html From the service, which encodes every user's text.
 */
export function show(element, html) {
  const focused = element.contains(document.activeElement) ? document.activeElement : null;
  const template = document.createElement('template');
  template.innerHTML = html;
  updateChildren(element, template.content);
  if (focused && !focused.isConnected) {
    const controls = [...element.querySelectorAll('[id], [data-path]')];
    const heir = controls.find(control => isSame(control, focused)) ?? element.querySelector('.panel');
    heir?.focus({ preventScroll: true });
  }
}

function isSame(old, fresh) {
  return old.nodeName === fresh.nodeName && old.id === fresh.id && old.dataset?.path === fresh.dataset?.path;
}

function updateChildren(parent, model) {
  const olds = [...parent.childNodes];
  const freshes = [...model.childNodes];
  freshes.forEach((fresh, index) => {
    const old = olds[index];
    if (!old) parent.append(fresh);
    else if (isSame(old, fresh)) update(old, fresh);
    else old.replaceWith(fresh);
  });
  olds.slice(freshes.length).forEach(old => old.remove());
}

function update(old, fresh) {
  if (old.nodeType !== Node.ELEMENT_NODE) {
    if (old.data !== fresh.data) old.data = fresh.data;
    return;
  }

  const { value, checked } = fresh;
  // What the user has unfolded stays so.
  if (old.matches('details[open]')) fresh.open = true;
  old.getAttributeNames().filter(name => !fresh.hasAttribute(name)).forEach(name => old.removeAttribute(name));
  for (const attribute of fresh.attributes) {
    if (old.getAttribute(attribute.name) !== attribute.value) old.setAttribute(attribute.name, attribute.value);
  }
  updateChildren(old, fresh);
  if (old === typing || !old.matches('input, select, textarea')) return;
  if (old.value !== value) old.value = value;
  if (old.type === 'checkbox') old.checked = checked;
}
