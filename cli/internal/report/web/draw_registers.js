// Any policy, as its named registers.

/** @param {Moment} moment @param {number} room */
function drawRegisters(moment, room) {
  const registers = moment.track.replay.registers.map((register, at) => ({ ...register, at }));
  const lines = (/** @type {string} */ slot, /** @type {number} */ index) =>
    registers.filter((r) => r.slot === slot && r.index === index).map((r) => fieldLine(moment, r.at));

  const roomy = moment.track.ways <= 16 && room > 480;

  /** Lines of equal length, of cards that keep their size. @param {string} slot @param {HTMLElement[]} cards */
  const group = (slot, cards) => {
    const characters = cardCharacters(moment.track, registers.filter((r) => r.slot === slot));
    const width = roomy ? Math.max(96, 10.3 * characters + 30) : Math.max(90, 8.5 * characters + 24);
    const lineCount = Math.ceil(cards.length / Math.max(1, Math.floor(room / width)));
    const style = `--columns: ${Math.ceil(cards.length / lineCount)}; --widest: ${Math.max(width, 140) / 16}rem`;
    return cards.length === 0 ? [] : [html("div", { class: roomy ? "cards even roomy" : "cards even", style }, ...cards)];
  };

  const groups = group("way", upTo(moment.track.ways).map((way) => wayCard(moment, way, ...lines("way", way))));
  for (const slot of new Set(registers.map((r) => r.slot).filter((name) => name !== ""))) {
    const indices = [...new Set(registers.filter((r) => r.slot === slot).map((r) => r.index))];
    const others = indices.filter((index) => slot !== "way" || index >= moment.track.ways);
    groups.push(...group(slot, others.map((index) => card({ key: `${slot} ${index}`, title: `${slot} ${index}`, mark: "" }, ...lines(slot, index)))));
  }
  const singles = registers
    .filter((r) => r.slot === "")
    .map((r) => card({ key: `register ${r.name}`, title: r.shared ? "all sets" : "this set", mark: "" }, fieldLine(moment, r.at)));
  return [...groups, ...group("", singles), caption(describeRegisters(registers))];
}

/** How long a card's lines ever get, with an earlier value before the present one. @param {Track} track @param {Register[]} registers */
function cardCharacters(track, registers) {
  const lines = registers.map(({ field }) => field.length + 2 + Math.min(1.8 * (track.longestValue.get(field) ?? 1), 24));
  return Math.max(1.07 * clamp(track.longestName, 5, LONGEST_BLOCK), ...lines);
}

/** @param {Register[]} registers */
function describeRegisters(registers) {
  const where = (/** @type {Register} */ r) => (r.shared ? "for all sets" : `a ${r.slot || "set"}`);
  const fields = [...new Set(registers.map((r) => `${r.field}: ${plural(r.width, "bit")} ${where(r)}`))];
  if (fields.length === 0) return "This policy needs no register here.";
  return `${fields.slice(0, 8).join("; ")}${fields.length > 8 ? `; and ${fields.length - 8} more` : ""}.`;
}
