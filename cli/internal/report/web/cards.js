// Cards that each show a way, or another slot, with its registers.

/** A longer name is shortened on a card. The story above has it whole. */
const LONGEST_BLOCK = 18;

/**
 * A register's value, after its earlier one if it has just changed.
 * @param {Moment} moment @param {number} register
 */
function valueOf(moment, register) {
  const changed = moment.changed(register);
  const name = moment.track.replay.registers[register].name;
  return html(
    "span",
    { class: changed ? "value changed" : "value" },
    changed && html("small", {}, `${moment.before.values[register]}→`),
    html("bdi", { "data-register": name, title: moment.value(register) }, moment.value(register)),
  );
}

/**
 * A line of a card. A counter also has a bar, which is full at the largest value of the replay.
 * @param {Moment} moment @param {number} register @param {string} [name]
 */
function fieldLine(moment, register, name) {
  if (register < 0) return false;
  const { field, width, spelling } = moment.track.replay.registers[register];
  const share = spelling === "decimal" ? moment.number(register) / (moment.track.largest.get(field) ?? 1) : 0;
  const title = `${field}: ${plural(width, "bit")}`;
  return html("div", { class: "field", style: `--share: ${100 * share}%`, title }, html("span", {}, name ?? field), valueOf(moment, register));
}

/**
 * `key` lets the card glide to its place in the next drawing.
 * @param {{key: string, title: string, mark: Mark, classes?: string}} about @param {Child[]} lines
 */
function card({ key, title, mark, classes = "" }, ...lines) {
  const badge = mark !== "" && html("span", { class: "badge" }, MARKS[mark].join(" "));
  return html("div", { class: `card ${classes}`, "data-key": key, "data-mark": mark }, badge, html("div", { class: "title" }, title), ...lines);
}

/** @param {Moment} moment @param {string} block @param {number} register that holds it, if it is in no way */
function blockLine(moment, block, register = -1) {
  const characters = clamp(moment.track.longestName, 5, LONGEST_BLOCK);
  const text = html("bdi", { title: block }, shorten(block || "empty", characters));
  if (register >= 0) text.dataset.register = moment.track.replay.registers[register].name;
  return html("div", { class: block ? "block" : "block empty", style: `min-width: ${characters}ch` }, text);
}

/** @param {Moment} moment @param {number} way @param {Child[]} lines */
function wayCard(moment, way, ...lines) {
  const block = moment.now.blocks[way];
  const title = `way ${way}${moment.now.dirty[way] === "1" ? " · dirty" : ""}`;
  const about = { key: block ? `block ${block}` : `way ${way}`, title, mark: moment.mark(way), classes: block ? "" : "unused" };
  return fill(card(about, blockLine(moment, block), ...lines), { "data-way": way }, []);
}

/** @param {Child[]} content */
function caption(...content) {
  return html("p", { class: "caption" }, ...content);
}
