// Any policy, as its named registers.

/** @param {Moment} moment @param {number} room */
function drawRegisters(moment, room) {
  const registers = moment.track.replay.registers.map((register, at) => ({ ...register, at }));
  const lines = (/** @type {string} */ slot, /** @type {number} */ index) =>
    registers.filter((r) => r.slot === slot && r.index === index).map((r) => fieldLine(moment, r.at));

  const groups = [upTo(moment.track.ways).map((way) => wayCard(moment, way, ...lines("way", way)))];
  for (const slot of new Set(registers.map((r) => r.slot).filter((name) => name !== ""))) {
    const indices = [...new Set(registers.filter((r) => r.slot === slot).map((r) => r.index))];
    const others = indices.filter((index) => slot !== "way" || index >= moment.track.ways);
    groups.push(others.map((index) => card({ key: `${slot} ${index}`, title: `${slot} ${index}`, mark: "" }, ...lines(slot, index))));
  }
  const single = registers.filter((r) => r.slot === "");
  groups.push(single.map((r) => card({ key: `register ${r.name}`, title: r.shared ? "all sets" : "this set", mark: "" }, fieldLine(moment, r.at))));

  const roomy = moment.track.ways <= 16 && room > 480;
  const width = cardCharacters(moment.track) * (roomy ? 10.3 : 8.5) + (roomy ? 30 : 24);
  const rows = groups.filter((cards) => cards.length > 0).map((cards) => {
    const lineCount = Math.ceil(cards.length / Math.max(1, Math.floor(room / width)));
    const style = `--columns: ${Math.ceil(cards.length / lineCount)}; --widest: ${Math.max(width, 140) / 16}rem`;
    return html("div", { class: roomy ? "cards even roomy" : "cards even", style }, ...cards);
  });
  return [...rows, caption(describeRegisters(registers))];
}

/** How wide a card's longest line ever gets, so that cards keep their size. @param {Track} track */
function cardCharacters(track) {
  const block = clamp(track.longestName, 8, LONGEST_BLOCK);
  const lines = [...track.longestValue].map(([field, length]) => field.length + 2 + Math.min(1.8 * length, 24));
  return Math.max(1.07 * block, ...lines);
}

/** @param {Register[]} registers */
function describeRegisters(registers) {
  const where = (/** @type {Register} */ r) => (r.shared ? "for all sets" : `a ${r.slot || "set"}`);
  const fields = [...new Set(registers.map((r) => `${r.field}: ${plural(r.width, "bit")} ${where(r)}`))];
  if (fields.length === 0) return "This policy needs no register here.";
  return `${fields.slice(0, 8).join("; ")}${fields.length > 8 ? `; and ${fields.length - 8} more` : ""}.`;
}
