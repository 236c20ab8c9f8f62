// Any policy, as its named registers.

/** @param {Moment} moment */
function drawRegisters(moment) {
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

  const rows = groups.filter((cards) => cards.length > 0).map((cards) => html("div", { class: "cards" }, ...cards));
  return [...rows, caption(describeRegisters(registers))];
}

/** @param {Register[]} registers */
function describeRegisters(registers) {
  const where = (/** @type {Register} */ r) => (r.shared ? "for all sets" : `a ${r.slot || "set"}`);
  const fields = [...new Set(registers.map((r) => `${r.field}: ${plural(r.width, "bit")} ${where(r)}`))];
  if (fields.length === 0) return "This policy needs no register here.";
  return `${fields.slice(0, 8).join("; ")}${fields.length > 8 ? `; and ${fields.length - 8} more` : ""}.`;
}
