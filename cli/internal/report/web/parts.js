// What the clock, the matrix and the tree are made of: bits, and tags for the ways.

/**
 * One flip-flop, centred on x and y: solid for 1, hollow for 0, ringed if it has just changed.
 * @param {{x: number, y: number, size: number, round: boolean}} place
 * @param {string} name @param {boolean} high @param {boolean} changed
 */
function drawBit({ x, y, size, round }, name, high, changed) {
  const box = (/** @type {number} */ side, /** @type {string} */ classes) =>
    svg("rect", { x: x - side / 2, y: y - side / 2, width: side, height: side, rx: round ? side / 2 : 3, class: classes });
  const digit = svg("text", { x, y, "font-size": clamp(size * 0.6, 11, 18), "data-register": name }, high ? "1" : "0");
  return svg("g", { class: high ? "bit high" : "bit" }, changed && box(size + (size > 20 ? 7 : 3), "ring"), box(size, "body"), digit);
}

/** @param {Moment} moment @param {number} register @param {{x: number, y: number, size: number}} place */
function drawBitRegister(moment, register, place) {
  const { name } = moment.track.replay.registers[register];
  return drawBit({ ...place, round: true }, name, moment.value(register) === "1", moment.changed(register));
}

/** @typedef {{width: number, height: number, characters: number, oneLine: boolean}} TagSize */

/** @param {Moment} moment @param {number} room @param {boolean} oneLine @returns {TagSize} */
function tagSize(moment, room, oneLine) {
  const characters = clamp(moment.track.longestName, 5, room < 480 ? 8 : 16);
  const text = characters * CHARACTER;
  return { width: oneLine ? text + 58 : Math.max(text + 14, 68), height: oneLine ? 20 : 40, characters, oneLine };
}

/**
 * A way and its block, centred on x and y.
 * @param {Moment} moment @param {number} way @param {TagSize} size @param {number} x @param {number} y
 */
function drawTag(moment, way, { width, height, characters, oneLine }, x, y, turn = 0) {
  const block = moment.now.blocks[way];
  const mark = moment.mark(way);
  const [sign, word] = MARKS[mark];
  const dirty = moment.now.dirty[way] === "1";
  const name = (/** @type {number} */ dx, /** @type {number} */ dy, /** @type {string} */ classes) =>
    label(dx, dy, `block ${classes} ${block ? "" : "empty"}`, shorten(block || "empty", characters));
  const lettering = oneLine
    ? [label(19 - width / 2, 0, "note end", String(way)), name(25 - width / 2, 0, "start"), label(width / 2 - 5, 0, "sign end", (dirty ? "d" : "") + sign)]
    : [label(0, -10, "note", `way ${way}${dirty ? " · dirty" : ""}`), name(0, 8, "")];
  const badgeWidth = 16 + 6.6 * (word.length + 1);
  const badge = svg(
    "g",
    { class: "badge", transform: `translate(0 ${height / 2 + 5})` },
    svg("rect", { x: -badgeWidth / 2, y: -8, width: badgeWidth, height: 16, rx: 8 }),
    label(0, 0, "", `${sign} ${word}`),
  );
  return svg(
    "g",
    { class: "tag", "data-way": way, "data-mark": mark, transform: `translate(${x} ${y}) rotate(${turn})` },
    svg("title", {}, `way ${way}: ${block || "empty"}${dirty ? ", dirty" : ""} ${word}`),
    svg("rect", { x: -width / 2, y: -height / 2, width, height, rx: 5, class: block ? "body" : "body unused" }),
    ...lettering,
    mark !== "" && !oneLine && badge,
  );
}

/** A picture in a frame that scrolls sideways if it must. @param {SVGElement} content */
function framed(content) {
  return html("div", { class: "scrolls" }, content);
}
