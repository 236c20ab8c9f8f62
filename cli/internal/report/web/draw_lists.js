// ARC and CAR: two lists of blocks, and two of their ghosts.

const LISTS = { B1: "ghosts of T1", T1: "seen once", T2: "seen again", B2: "ghosts of T2" };

/** @param {Moment} moment */
function drawLists(moment) {
  const { track, step } = moment;

  /** The slots in a list, oldest first. @param {string} list */
  const members = (list) => {
    const slot = list.startsWith("T") ? "way" : "ghost";
    const rank = (/** @type {number} */ index) => moment.number(track.register("rank", slot, index));
    return upTo(track.ways)
      .filter((index) => moment.value(track.register("list", slot, index)) === list && (slot === "ghost" || moment.now.blocks[index] !== ""))
      .sort((a, b) => rank(b) - rank(a));
  };
  /** @param {number} way */
  const resident = (way) => wayCard(moment, way, ...["rank", "r"].map((field) => fieldLine(moment, track.register(field, "way", way))));
  /** @param {number} index */
  const ghost = (index) => {
    const tag = track.register("tag", "ghost", index);
    const block = moment.value(tag);
    const mark = !step.hit && block === moment.requested ? "wanted" : "";
    const rank = fieldLine(moment, track.register("rank", "ghost", index));
    return card({ key: `block ${block}`, title: `ghost ${index}`, mark, classes: "ghost" }, blockLine(moment, block, tag), rank);
  };

  const rows = Object.entries(LISTS).map(([list, meaning]) => {
    const cards = members(list).map(list.startsWith("T") ? resident : ghost);
    const name = html("div", { class: "level" }, list, html("small", {}, meaning));
    return html("div", { class: "list", "data-list": list }, name, html("div", { class: "cards" }, ...cards));
  });
  return [
    targetGauge(moment, members("T1").length, members("T2").length),
    html("div", {}, ...rows),
    caption(
      "Each list is drawn oldest first. T1 and T2 are in the cache; a ghost is only a tag. p is the size that T1 aims ",
      "for: a ghost hit in B1 raises it, and one in B2 lowers it.",
    ),
  ];
}

/** @param {Moment} moment @param {number} inT1 @param {number} inT2 */
function targetGauge(moment, inT1, inT2) {
  const { ways, replay } = moment.track;
  const register = moment.track.register("p");
  const one = 2 ** (replay.registers[register].width - ways.toString(2).length); // the bits beyond those for W are a fraction
  const target = moment.number(register) / one;
  const share = (/** @type {number} */ count) => `${(100 * count) / ways}%`;
  const part = (/** @type {string} */ list, /** @type {number} */ count) =>
    html("div", { class: list, style: `width: ${share(count)}` }, count >= ways / 8 && `${list}: ${count}`);
  const pointer = html(
    "div",
    { class: target > ways / 2 ? "target far" : "target", style: `left: ${share(target)}`, "data-key": "target" },
    html("span", {}, "p = ", valueOf(moment, register), one > 1 && ` / ${one} = ${Number(target.toFixed(2))}`),
  );
  return html("div", { class: "gauge" }, part("T1", inT1), part("T2", inT2), pointer);
}
