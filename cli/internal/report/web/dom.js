// Making elements. A string child always becomes text, never markup.

/** @typedef {Node | string | false} Child false is left out */
/** @typedef {Record<string, string | number>} Attributes */

/**
 * @template {Element} E
 * @param {E} element @param {Attributes} attributes @param {Child[]} children
 */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children.filter((child) => child !== false));
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Attributes} attributes @param {Child[]} children
 */
function html(tag, attributes, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag @param {Attributes} attributes @param {Child[]} children
 */
function svg(tag, attributes, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** @param {string} selector */
function find(selector) {
  return /** @type {HTMLElement} */ (document.querySelector(selector));
}

/**
 * The width inside an element, in the unit of all pictures: a sixteenth of the
 * text's size, so that they grow with it on a projector.
 * @param {Element} element
 */
function roomIn(element) {
  const room = (element.clientWidth * 16) / parseFloat(getComputedStyle(document.documentElement).fontSize);
  return Math.max(room, 240); // a page in a hidden frame has no width
}

/**
 * A picture shrinks a little to fit. Past that, its frame scrolls.
 * @param {number} width @param {number} height @param {string} description @param {Child[]} children
 */
function picture(width, height, description, ...children) {
  const style = `width: ${width / 16}rem; min-width: ${(0.72 * width) / 16}rem`;
  return svg("svg", { viewBox: `0 0 ${width} ${height}`, class: "picture", role: "img", "aria-label": description, style }, ...children);
}

/** @param {number} x @param {number} y @param {string} classes @param {string} content */
function label(x, y, classes, content) {
  return svg("text", { x, y, class: classes }, content);
}

/**
 * A table of figures, folded away.
 * @param {string[]} header @param {string[][]} rows
 */
function figures(header, rows) {
  const row = (/** @type {"th" | "td"} */ tag, /** @type {string[]} */ cells) => html("tr", {}, ...cells.map((cell) => html(tag, {}, cell)));
  const table = html("table", { class: "figures" }, row("th", header), ...rows.map((cells) => row("td", cells)));
  return html("details", {}, html("summary", {}, "The figures"), html("div", { class: "scrolls" }, table));
}

/**
 * Replaces an element's children, and never lets it get shorter, so that what
 * is below does not jump about from step to step.
 * @param {HTMLElement} element @param {Child[]} children
 */
function refill(element, ...children) {
  element.style.minHeight = `${element.getBoundingClientRect().height}px`;
  element.replaceChildren();
  fill(element, {}, children);
}
