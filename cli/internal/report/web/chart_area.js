// Every policy's hit ratio against the area of its replacement unit.

const HOW_TO_READ_AREA =
  "Up and to the left is better. The line joins the policies that no smaller one matches, and ◆ marks those replayed above. " +
  "Area is an estimate, with the state in flip-flops. ";

/** @typedef {{left: number, top: number, right: number, bottom: number}} Box */

/** @param {AreaChart} chart @param {Page} page @param {number} room */
function drawAreaChart(chart, page, room) {
  const ratio = (/** @type {number} */ hits) => (100 * hits) / chart.accesses;
  const area = (/** @type {AreaPoint} */ point) => Math.max(1, point.area);
  const points = [...chart.points].sort((a, b) => a.area - b.area || b.hits - a.hits);
  const best = points.filter((point, i) => points.slice(0, i).every((smaller) => smaller.hits < point.hits));
  const replayed = points.filter((point) => page.replays.some((replay) => replay.spec === point.spec));

  const height = 480;
  const allHits = [...points.map((point) => point.hits), ...(chart.optimum === null ? [] : [chart.optimum])];
  const across = logAxis(points.map(area), "area of the replacement unit, µm² (log scale)", room / 55);
  const { parts, x, y, box } = drawAxes(room, height, across, roundAxis(allHits.map(ratio), "hit ratio", "%"));
  const at = (/** @type {AreaPoint} */ point) => ({ x: x(area(point)), y: y(ratio(point.hits)) });

  const taken = points.map(at).map((p) => ({ left: p.x - 6, right: p.x + 6, top: p.y - 6, bottom: p.y + 6 }));
  if (chart.optimum !== null) {
    const top = y(ratio(chart.optimum));
    taken.push({ left: box.left, right: box.left + 200, top: top - 18, bottom: top });
    parts.push(svg("path", { d: `M${box.left} ${top} H${box.right}`, class: "limit" }));
    // After a warm-up, another policy may do a little better.
    const name = page.warmup > 0 ? "opt" : "opt, the most possible";
    parts.push(label(box.left + 4, top - 10, "start halo", `${name}: ${percent(chart.optimum, chart.accesses)}`));
  }
  const stairs = best.map(at).map((p, i) => (i === 0 ? `M${p.x} ${p.y}` : `H${p.x} V${p.y}`));
  taken.push(...best.map(at).map((p, i, all) => ({ left: p.x, right: all[i + 1]?.x ?? box.right, top: p.y, bottom: p.y })));
  parts.push(svg("path", { d: `${stairs.join(" ")} H${box.right}`, class: "curve" }));

  // Those that matter most are named first, and drawn last.
  const ranked = [...new Set([...replayed, ...best, ...points])];
  const names = ranked.flatMap((point) => nameDot(at(point), point.spec, replayed.includes(point), taken, { ...box, top: box.top - 16 }));
  const dots = ranked.reverse().map((point) => {
    const title = svg("title", {}, `${point.spec}: ${percent(point.hits, chart.accesses)}, ${grouped(point.area)} µm²`);
    const p = at(point);
    if (replayed.includes(point)) return svg("path", { d: `M${p.x} ${p.y - 9} l9 9 l-9 9 l-9 -9 Z`, class: "dot replayed" }, title);
    return svg("circle", { cx: p.x, cy: p.y, r: 4.5, class: best.includes(point) ? "dot solid" : "dot" }, title);
  });

  const rows = points.map((p) => [p.spec, grouped(p.hits), percent(p.hits, chart.accesses), grouped(p.stateBits), grouped(p.area)]);
  return [
    html("p", {}, HOW_TO_READ_AREA, chartCoverage(chart, page)),
    picture(room, height, "Hit ratio against area", ...parts, ...names, ...dots),
    ...(points[0].area < 1 ? [caption("An area of 0 is drawn at 1, since a log scale has no 0.")] : []),
    ...chart.leftOut.map((reason) => caption(`Left out: ${reason}.`)),
    figures(["policy", "hits", "hit ratio", "state bits", "area, µm²"], rows),
  ];
}

/**
 * Writes a name in the nearest free place, if there is one, and marks that as taken.
 * @param {Point} dot @param {string} name @param {boolean} bold @param {Box[]} taken @param {Box} bounds
 */
function nameDot(dot, name, bold, taken, bounds) {
  const half = name.length * (bold ? 4.6 : 3.7) + 3;
  for (let distance = 11; distance < 130; distance += 12) {
    for (const degrees of [0, 180, 270, 90, 315, 225, 45, 135, 290, 250, 70, 110]) {
      const [dx, dy] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
      const near = { x: dot.x + dx * distance, y: dot.y + dy * distance };
      const [x, y] = [near.x + Math.round(dx) * half, near.y + Math.round(dy) * 7];
      const box = { left: x - half, right: x + half, top: y - 8, bottom: y + 8 };
      const inside = box.left > bounds.left && box.right < bounds.right && box.top > bounds.top && box.bottom < bounds.bottom;
      if (!inside || taken.some((t) => t.left < box.right && box.left < t.right && t.top < box.bottom && box.top < t.bottom)) continue;
      taken.push(box);
      return [svg("path", { d: `M${dot.x} ${dot.y} L${near.x} ${near.y}`, class: "leader" }), label(x, y, bold ? "halo strong" : "halo", name)];
    }
  }
  return [];
}
