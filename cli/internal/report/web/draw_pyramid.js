// 2-DPR: each way stands in the level that its register names.

/** @param {Moment} moment @param {number} room */
function drawPyramid(moment, room) {
  const at = (/** @type {string} */ field, /** @type {number} */ way) => moment.track.register(field, "way", way);
  const recency = (/** @type {number} */ way) => moment.number(at("r", way));

  const tiers = ["L4", "L3", "L2", "L1"].map((level, depth) => {
    const ways = upTo(moment.track.ways).filter((way) => moment.value(at("level", way)) === level);
    const cards = ways
      .sort((a, b) => recency(b) - recency(a))
      .map((way) => {
        const card = wayCard(moment, way, fieldLine(moment, at("r", way), "R"), fieldLine(moment, at("f", way), "F"));
        const was = moment.before.values[at("level", way)];
        const moved = was !== level && moment.mark(way) !== "new";
        return fill(card, {}, [moved && html("span", { class: "moved" }, `${was < level ? "↑" : "↓"} ${was}`)]);
      });
    const name = html("div", { class: "level" }, level);
    return html("div", { class: "tier", style: `--depth: ${depth}`, "data-level": level }, name, html("div", { class: "cards" }, ...cards));
  });
  const base = Math.max(...tiers.map((tier) => tier.querySelectorAll(".card").length));
  const flat = base * Math.max(146, 9.1 * Math.min(moment.track.longestName, LONGEST_BLOCK) + 20) + 30 <= room; // R and F fit side by side
  return [
    html("div", { class: flat ? "pyramid flat" : "pyramid" }, ...tiers),
    caption(
      "New blocks enter L1, and the block in L4 goes. R is a block's age and F its use. Each level is drawn oldest ",
      "first; ↑ and ↓ say where a block came from.",
    ),
  ];
}
