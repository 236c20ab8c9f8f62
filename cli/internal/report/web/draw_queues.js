// The queues that a policy declares: a row of cards for each, then the registers of the set.

/** @param {Moment} moment */
function drawQueues(moment) {
  const { queues = [], caption: text = "" } = moment.track.replay;
  const rows = queues.map((queue) => {
    const cards = queueMembers(moment, queue).map((index) => queueCard(moment, queue, index));
    const name = html("div", { class: "level" }, queue.name, " ", html("small", {}, queue.meaning));
    return html("div", { class: "queue", "data-list": queue.name, "data-slot": queue.slot }, name, html("div", { class: "cards" }, ...cards));
  });
  return [html("div", {}, ...rows), ...smallCards(setCards(moment)), caption("Each row is drawn oldest first. ", text)];
}

/** The slots in a queue, oldest first. @param {Moment} moment @param {Queue} queue */
function queueMembers(moment, { name, slot, field, order, rising }) {
  const { track } = moment;
  const registers = track.replay.registers.map((register, at) => ({ ...register, at })).filter((r) => r.slot === slot);
  const inUse =
    slot === "way"
      ? upTo(track.ways).filter((way) => moment.now.blocks[way] !== "")
      : [...new Set(registers.filter((r) => moment.value(r.at) !== UNUSED).map((r) => r.index))];
  const age = (/** @type {number} */ index) => (rising ? -1 : 1) * moment.number(track.register(order, slot, index));
  return inUse.filter((index) => field === "" || moment.value(track.register(field, slot, index)) === name).sort((a, b) => age(b) - age(a));
}

/** @param {Moment} moment @param {Queue} queue @param {number} index */
function queueCard(moment, { slot, field }, index) {
  const registers = moment.track.replay.registers
    .map((register, at) => ({ ...register, at }))
    .filter((r) => r.slot === slot && r.index === index && r.field !== field);
  const tag = slot === "way" ? undefined : registers.find((r) => r.spelling === "block");
  const lines = registers.filter((r) => r !== tag).map((r) => fieldLine(moment, r.at));
  if (slot === "way") return wayCard(moment, index, ...lines);
  const title = `${slot} ${index}`;
  const key = tag ? `block ${moment.value(tag.at)}` : title;
  return card({ key, title, mark: "", classes: "ghost" }, tag !== undefined && blockLine(moment, moment.value(tag.at), tag.at), ...lines);
}
