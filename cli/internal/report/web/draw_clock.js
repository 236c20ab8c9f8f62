// The clock: the ways' R bits in a ring, and the hand.

/** @param {Moment} moment @param {number} room */
function drawClock(moment, room) {
  const { ways } = moment.track;
  const crowded = ways > 12; // then the tags stand like spokes
  const tag = tagSize(moment, room, crowded);
  const size = ways > 24 ? 17 : crowded ? 24 : 32;
  const gap = size / 2 + 9;
  const between = (2 * Math.PI) / ways;
  const toClearTags = crowded || ways <= 4 ? 0 : (tag.width / 2 + 6) / Math.sin(between) - gap;
  const radius = Math.max(room < 480 && ways <= 8 ? 76 : 112, (size + (ways > 24 ? 3 : 12)) / between, toClearTags);
  const outer = radius + gap;
  const [halfWidth, halfHeight] = [outer + tag.width + 4, outer + (crowded ? tag.width + 4 : tag.height + 16)];

  const markedLast = upTo(ways).sort((a, b) => moment.mark(a).length - moment.mark(b).length); // so that nothing hides its badge
  const parts = markedLast.flatMap((way) => {
    const [dx, dy] = [Math.sin(way * between), -Math.cos(way * between)];
    const bit = drawBitRegister(moment, moment.track.register("r", "way", way), { x: dx * radius, y: dy * radius, size });
    const side = Math.abs(dx) < 0.01 ? 0 : Math.sign(dx);
    if (!crowded) return [bit, drawTag(moment, way, tag, dx * outer + (side * tag.width) / 2, dy * (outer + tag.height / 2 + (dy < 0 ? 6 : 0)))];
    const reach = outer + tag.width / 2;
    return [bit, drawTag(moment, way, tag, dx * reach, dy * reach, (360 * way) / ways + (side < 0 ? 90 : -90))];
  });

  const register = moment.track.register("hand");
  const tip = radius - size / 2 - 5;
  const shape = `M-3 0 V${18 - tip} H-9 L0 ${-tip} L9 ${18 - tip} H3 V0 Z`;
  const hand = (/** @type {State} */ state, /** @type {string} */ classes) =>
    svg("path", { d: shape, class: classes, style: `rotate: ${(360 * moment.number(register, state)) / ways}deg` });
  const face = svg(
    "g",
    { transform: `translate(${halfWidth} ${halfHeight})` },
    svg("circle", { r: radius, class: "dial" }),
    moment.changed(register) && hand(moment.before, "old-hand"),
    hand(moment.now, "hand"),
    svg("circle", { r: 26, class: "hub" }),
    label(0, -10, "note", "hand"),
    fill(label(0, 8, "large", moment.value(register)), register < 0 ? {} : { "data-register": "hand" }, []),
    ...parts,
  );
  return [
    framed(picture(2 * halfWidth, 2 * halfHeight, `A clock whose hand is at way ${moment.value(register)}`, face)),
    ...slotCards(moment, room, (r) => r.slot !== "way" || r.field !== "r"),
    ...smallCards(setCards(moment, (r) => r.name !== "hand")),
    caption(
      "Each disc is a way's R bit. ",
      moment.track.replay.caption ?? "On a miss the hand moves one way a cycle, clearing R, until it finds a 0.",
      " Step by cycle to watch it.",
    ),
  ];
}
