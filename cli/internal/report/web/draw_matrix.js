// The LRU matrix. Each way stands on the diagonal, at the end of its row and the top of its column.

/** @param {Moment} moment @param {number} room */
function drawMatrix(moment, room) {
  const { ways } = moment.track;
  const tag = tagSize(moment, room, true);
  const left = 46;
  const cell = clamp(Math.floor((room - left - tag.width - 12) / Math.max(1, ways - 1)), 21, ways > 10 ? 30 : 42);
  const middle = (/** @type {number} */ index) => 3 + cell * (index + 0.5);

  const parts = upTo(ways).flatMap((way) => {
    const register = moment.track.register(`row${way}`);
    const [now, before] = [moment.bits(register), moment.bits(register, moment.before)];
    const bits = upTo(way).map((column) => {
      const mask = 1n << BigInt(column);
      const place = { x: left + middle(column), y: middle(way), size: cell - (cell > 26 ? 9 : 4), round: false };
      return drawBit(place, `row${way}[${column}]`, (now & mask) !== 0n, ((now ^ before) & mask) !== 0n);
    });
    return [
      way > 0 && label(left - 4, middle(way), "note end", `row${way}`),
      way < ways - 1 && label(left + middle(way), middle(ways - 0.5) + 10, "note", String(way)),
      ...bits,
      drawTag(moment, way, tag, left + cell * way + 7 + tag.width / 2, middle(way)),
    ];
  });

  const marked = upTo(ways).find((way) => moment.mark(way) !== "");
  const band = marked !== undefined && svg("path", {
    class: "band",
    "data-mark": moment.mark(marked),
    d: `M${left + 3} ${middle(marked - 0.5)} h${cell * (marked + 1)} V${middle(ways - 0.5)} h${-cell} V${middle(marked + 0.5)} H${left + 3} Z`,
  });
  const bitLabel = ways > 1 && label(left - 4, middle(ways - 0.5) + 10, "note end", "bit");
  return [
    framed(picture(left + cell * (ways - 1) + tag.width + 12, cell * ways + 24, "The LRU matrix", band, bitLabel, ...parts)),
    caption(
      "Bit j of row i is 1 if way i was touched after way j. A touch sets the way's row and clears its column, so the ",
      "oldest way has a row of 0s and a column of 1s.",
    ),
  ];
}
