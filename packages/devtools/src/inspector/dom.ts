// Everything that the inspector shows goes in as text or as an attribute, and never as HTML.

type Attributes = Record<string, string | number | boolean | undefined>

export function h(
  tag: string,
  attributes: Attributes = {},
  ...children: (Node | string)[]
): HTMLElement {
  const element = globalThis.document.createElement(tag)
  setAttributes(element, attributes)
  element.append(...children)
  return element
}

export function button(label: string, onClick: () => void, attributes?: Attributes): HTMLElement {
  const element = h('button', { type: 'button', ...attributes }, label)
  element.addEventListener('click', onClick)
  return element
}

/** An attribute that is `undefined` is removed. What is unchanged is left alone. */
export function setAttributes(element: Element, attributes: Attributes): void {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined) element.removeAttribute(name)
    else if (element.getAttribute(name) !== String(value)) element.setAttribute(name, String(value))
  }
}

/** Leaves equal text alone, so that a selection in it lasts. */
export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text
}
