// Spelling numbers and names.

/** The width of a character in a picture's fixed-width lettering. */
const CHARACTER = 8.45;

/** @param {number} n */
function grouped(n) {
  return Math.round(n).toLocaleString("en-US");
}

/** @param {number} part @param {number} whole */
function percent(part, whole) {
  return `${((100 * part) / whole).toFixed(2)}%`;
}

/** @param {number} n @param {string} thing */
function plural(n, thing) {
  return `${grouped(n)} ${thing}${n === 1 ? "" : "s"}`;
}

/**
 * Keeps the end of a name that is too long, since that is where addresses differ.
 * @param {string} name @param {number} most characters
 */
function shorten(name, most) {
  const characters = [...name];
  if (characters.length <= most) return name;
  return most < 2 ? "" : "…" + characters.slice(1 - Math.floor(most)).join("");
}

/** @param {number} n @param {number} low @param {number} high */
function clamp(n, low, high) {
  return Math.max(low, Math.min(high, n));
}

/** The numbers from 0 up to, but without, count. @param {number} count */
function upTo(count) {
  return [...Array(count).keys()];
}
