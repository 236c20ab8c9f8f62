// What each counter's width does to the hits, the misses and the victims.

/** @param {WidthCharts} charts @param {Page} page @param {number} room */
function drawWidthCharts(charts, page, room) {
  if (charts.curves.length === 0) {
    return [html("p", {}, `No policy on this page has a counter whose width can be set. These have: ${charts.others.join(", ")}.`)];
  }
  const method =
    "Each counter is narrowed while the others stay at their widest. " +
    "A victim has changed if the widest counters evict another block on that access. ";
  return [
    html("p", {}, method, chartCoverage(charts, page)),
    ...charts.curves.map((curve) => drawWidthCurve(curve, charts.accesses, room)),
  ];
}

/** @param {WidthCurve} curve @param {number} accesses @param {number} room */
function drawWidthCurve(curve, accesses, room) {
  // The curves are flat from a little past the last width that changes a victim.
  const widest = 2 + Math.max(curve.exactBits, ...curve.wrapping.filter((p) => p.changed > 0).map((p) => p.bits + 1));
  const [points, wrapping] = [curve.points, curve.wrapping].map((list) => list.filter((p) => p.bits <= widest));
  const width = room > 900 ? (room - 60) / 3 : room > 700 ? (room - 30) / 2 : room;
  const bits = points.map((p) => p.bits);
  const every = Math.ceil((bits.length * 26) / width);
  const across = {
    low: bits[0] - 0.5, high: bits[bits.length - 1] + 0.5, ticks: bits.filter((_, i) => i % every === 0), spell: String, title: curve.param,
  };

  /** @param {(point: WidthPoint) => number} value @param {string} title @param {string} unit @param {number} leastStep */
  const plot = (value, title, unit, leastStep) => {
    const { parts, x, y, box } = drawAxes(width, 250, across, roundAxis([...points, ...wrapping].map(value), title, unit, leastStep));
    const line = (/** @type {WidthPoint[]} */ list, /** @type {string} */ classes) =>
      svg("polyline", { points: list.map((p) => `${x(p.bits)},${y(value(p))}`).join(" "), class: classes });
    return picture(
      width, 250, `${title} against ${curve.param}`, ...parts,
      svg("path", { d: `M${x(curve.exactBits)} ${box.top - 6} V${box.bottom}`, class: "limit" }),
      label(x(curve.exactBits), box.top - 12, "halo", "exact"),
      line(wrapping, "curve wraps"),
      line(points, "curve"),
      ...wrapping.map((p) => svg("rect", { x: x(p.bits) - 5, y: y(value(p)) - 5, width: 10, height: 10, class: "dot wraps" })),
      ...points.map((p) => svg("circle", { cx: x(p.bits), cy: y(value(p)), r: 4, class: "dot solid" })),
    );
  };

  const referenceMisses = curve.points[curve.points.length - 1].misses; // a curve ends on an exact width
  const wraps = wrapping.length > 0;
  const cells = (/** @type {WidthPoint | undefined} */ p) => (p ? [p.hits, p.misses, p.changed].map(grouped) : []);
  const rows = points.map((p) => [String(p.bits), ...cells(p), ...cells(wrapping.find((other) => other.bits === p.bits))]);
  return html(
    "figure",
    {},
    html("h3", {}, `${curve.spec}: ${curve.param} changes no victim from ${plural(curve.exactBits, "bit")} up`),
    caption(curve.givenBits > 0 && `The replay uses ${curve.givenBits}. `, wraps && "● the counter saturates; □ it wraps round."),
    html(
      "div",
      { class: "plots" },
      plot((p) => (100 * p.hits) / accesses, "hit ratio", "%", 0.001),
      plot((p) => (100 * (p.misses - referenceMisses)) / Math.max(1, referenceMisses), "rise in misses", "%", 0.001),
      plot((p) => p.changed, "victims changed", "", 1),
    ),
    figures(["bits", "hits", "misses", "changed", ...(wraps ? ["wrapping: hits", "misses", "changed"] : [])], rows),
  );
}
