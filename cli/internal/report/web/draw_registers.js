// Any policy, as its named registers.

/** @param {Moment} moment @param {number} room */
function drawRegisters(moment, room) {
  const { registers } = moment.track.replay;
  const ofTheSet = evenCards(moment, room, registers.filter((r) => r.slot === ""), setCards(moment));
  return [...slotCards(moment, room), ...ofTheSet, caption(describeRegisters(registers))];
}

/**
 * A card for each way and each other slot. With `shown`, only those registers, and only the slots that have one.
 * @param {Moment} moment @param {number} room @param {(register: Register) => boolean} [shown]
 */
function slotCards(moment, room, shown) {
  const { ways, replay } = moment.track;
  const registers = replay.registers.map((register, at) => ({ ...register, at })).filter((r) => r.slot !== "" && (!shown || shown(r)));
  const slots = new Set([...(shown ? [] : ["way"]), ...registers.map((r) => r.slot)]);
  return [...slots].flatMap((slot) => {
    const own = registers.filter((r) => r.slot === slot);
    const lines = (/** @type {number} */ index) => own.filter((r) => r.index === index).map((r) => fieldLine(moment, r.at));
    const cards =
      slot === "way"
        ? upTo(ways).map((way) => wayCard(moment, way, ...lines(way)))
        : [...new Set(own.map((r) => r.index))].map((index) => card({ key: `${slot} ${index}`, title: `${slot} ${index}`, mark: "" }, ...lines(index)));
    return evenCards(moment, room, own, cards);
  });
}

/**
 * A card for each register of the whole set or cache.
 * @param {Moment} moment @param {(register: Register) => boolean} [shown]
 */
function setCards(moment, shown = () => true) {
  const registers = moment.track.replay.registers.map((register, at) => ({ ...register, at })).filter((r) => r.slot === "" && shown(r));
  return registers.map((r) => card({ key: `register ${r.name}`, title: r.shared ? "all sets" : "this set", mark: "" }, fieldLine(moment, r.at)));
}

/** Cards that take only the room that they need. @param {HTMLElement[]} cards */
function smallCards(cards) {
  return cards.length === 0 ? [] : [html("div", { class: "cards" }, ...cards)];
}

/**
 * Lines of equal length, of cards that keep their size.
 * @param {Moment} moment @param {number} room @param {Register[]} registers @param {HTMLElement[]} cards
 */
function evenCards(moment, room, registers, cards) {
  const roomy = moment.track.ways <= 16 && room > 480;
  const characters = cardCharacters(moment.track, registers);
  const width = roomy ? Math.max(96, 10.3 * characters + 30) : Math.max(90, 8.5 * characters + 24);
  const lineCount = Math.ceil(cards.length / Math.max(1, Math.floor(room / width)));
  const style = `--columns: ${Math.ceil(cards.length / lineCount)}; --widest: ${Math.max(width, 140) / 16}rem`;
  return cards.length === 0 ? [] : [html("div", { class: roomy ? "cards even roomy" : "cards even", style }, ...cards)];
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
