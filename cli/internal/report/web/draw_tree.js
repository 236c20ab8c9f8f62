// The PLRU tree. It grows sideways where its leaves do not fit in a row.

/** @typedef {{x: number, y: number}} Point */

/** @param {Moment} moment @param {number} room */
function drawTree(moment, room) {
  const { ways } = moment.track;
  const upright = ways * (tagSize(moment, room, false).width + 6) * 0.85 <= room;
  const tag = tagSize(moment, room, !upright);
  const levels = Math.ceil(Math.log2(ways));
  const size = upright || ways <= 16 ? 30 : 22;
  const across = upright ? clamp(room / ways, tag.width + 6, tag.width + 50) : ways <= 8 ? 38 : ways <= 16 ? 26 : 22;
  const down = upright ? 76 : clamp((room - tag.width - 30) / Math.max(1, levels), 40, 110);
  /** @param {number} way @param {number} depth @returns {Point} */
  const place = (way, depth) => {
    const [a, b] = [across * (way + 0.5), 22 + down * depth];
    return upright ? { x: a, y: b } : { x: b, y: a };
  };

  /** @type {SVGElement[]} */
  const edges = [];
  /** @type {SVGElement[]} */
  const parts = [];
  let nodes = 0;

  /**
   * Draws count ways from first up, and returns where their root is. As in the
   * circuit, a node gives its lower side the largest power of two below count.
   * @param {number} first @param {number} count @param {number} depth @param {boolean} onPath
   * @param {number} side on which the node's name is clear of the edge above @returns {Point}
   */
  const subtree = (first, count, depth, onPath, side = 1) => {
    if (count === 1) {
      const leaf = place(first, levels);
      const drawn = drawTag(moment, first, tag, leaf.x + (upright ? 0 : tag.width / 2), leaf.y + (upright ? tag.height / 2 : 0));
      drawn.classList.toggle("pointed-at", onPath);
      parts.push(drawn);
      return leaf;
    }
    const number = nodes++;
    const register = moment.track.register("upper", "node", number);
    const upper = moment.value(register) === "1";
    const lower = 2 ** (Math.ceil(Math.log2(count)) - 1);
    const low = subtree(first, lower, depth + 1, onPath && !upper, -1);
    const high = subtree(first + lower, count - lower, depth + 1, onPath && upper);
    const line = place(0, depth);
    const here = upright ? { x: (low.x + high.x) / 2, y: line.y } : { x: line.x, y: (low.y + high.y) / 2 };
    edges.push(treeEdge(here, upper ? low : high, "idle"), treeEdge(here, upper ? high : low, onPath ? "path" : "points"));
    parts.push(drawBitRegister(moment, register, { ...here, size }));
    const name = label(here.x + side * (size / 2 + 3), here.y - 15, side < 0 ? "note end" : "note start", `node${number}`);
    if (upright) parts.push(name);
    return here;
  };
  subtree(0, ways, 0, true);

  const corner = place(ways - 0.5, levels);
  const [width, height] = upright ? [corner.x, corner.y + tag.height + 16] : [corner.x + tag.width + 4, corner.y];
  return [
    framed(picture(width, height, "The PLRU tree", ...edges, ...parts)),
    caption(
      "Each node is one bit: 0 points to its lower ways, and 1 to its upper ways. A touch turns the nodes above it ",
      "away. The thick path leads to the victim, once the set is full.",
    ),
  ];
}

/** @param {Point} from @param {Point} to @param {"idle" | "points" | "path"} kind */
function treeEdge(from, to, kind) {
  const turn = (Math.atan2(to.y - from.y, to.x - from.x) * 180) / Math.PI;
  const head = `translate(${from.x + 0.62 * (to.x - from.x)} ${from.y + 0.62 * (to.y - from.y)}) rotate(${turn}) scale(${kind === "path" ? 1.5 : 1})`;
  return svg(
    "g",
    { class: `edge ${kind}` },
    svg("line", { x1: from.x, y1: from.y, x2: to.x, y2: to.y }),
    kind !== "idle" && svg("path", { d: "M5 0 L-5 5 V-5 Z", transform: head }),
  );
}
