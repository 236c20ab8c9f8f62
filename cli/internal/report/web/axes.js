// Axes for the charts.

/** @typedef {{low: number, high: number, ticks: number[], spell: (tick: number) => string, title: string, log?: boolean}} Axis */

/** An axis with round ticks that holds all the values. @param {number[]} values @param {string} title @returns {Axis} */
function roundAxis(values, title, unit = "", leastStep = 0.001) {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const rough = Math.max((most - least) / 5 || 1, leastStep);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => power * factor >= rough) ?? 10);
  const first = most === 100 && least === 100 ? 100 / step - 1 : Math.floor(least / step);
  const ticks = upTo(Math.max(2, Math.ceil(most / step) - first + 1)).map((i) => (first + i) * step);
  const digits = Math.max(0, -Math.floor(Math.log10(step)));
  const spell = (/** @type {number} */ tick) => (digits > 0 ? tick.toFixed(digits) : grouped(tick)) + unit;
  return { low: ticks[0], high: ticks[ticks.length - 1], ticks, spell, title };
}

/** @param {number[]} values at least 1 @param {string} title @param {number} mostTicks @returns {Axis} */
function logAxis(values, title, mostTicks) {
  const [low, high] = [Math.min(...values) / 1.6, Math.max(...values) * 1.6];
  const ticksAt = (/** @type {number[]} */ factors) =>
    upTo(16).flatMap((power) => factors.map((factor) => factor * 10 ** power)).filter((tick) => tick >= low && tick <= high);
  const ticks = [[1, 2, 5], [1, 3]].map(ticksAt).find((list) => list.length <= mostTicks) ?? ticksAt([1]);
  const format = new Intl.NumberFormat("en-US", { notation: "compact" });
  return { low, high, ticks, spell: (tick) => format.format(tick), title, log: true };
}

/**
 * Draws a grid, and returns it with the functions that place a value on it.
 * @param {number} width @param {number} height @param {Axis} across @param {Axis} up
 */
function drawAxes(width, height, across, up) {
  const box = { left: 14 + 7.4 * Math.max(...up.ticks.map((tick) => up.spell(tick).length)), right: width - 10, top: 34, bottom: height - 44 };
  const share = (/** @type {Axis} */ { low, high, log }, /** @type {number} */ value) =>
    log ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
  const x = (/** @type {number} */ value) => box.left + share(across, value) * (box.right - box.left);
  const y = (/** @type {number} */ value) => box.bottom - share(up, value) * (box.bottom - box.top);
  const grid = (/** @type {string} */ d) => svg("path", { d, class: "grid" });
  const parts = [
    ...across.ticks.flatMap((tick) => [grid(`M${x(tick)} ${box.top} V${box.bottom}`), label(x(tick), box.bottom + 14, "tick", across.spell(tick))]),
    ...up.ticks.flatMap((tick) => [grid(`M${box.left} ${y(tick)} H${box.right}`), label(box.left - 7, y(tick), "tick end", up.spell(tick))]),
    label((box.left + box.right) / 2, height - 10, "axis", across.title),
    label(2, 10, "axis start", up.title),
  ];
  return { parts, x, y, box };
}

/** Says which part of the trace a chart covers. @param {Part} part @param {Page} page */
function chartCoverage({ accesses, evicts }, page) {
  const counted = page.accesses - page.warmup;
  const whole = accesses === counted;
  const part = whole ? "the whole trace" : `the first ${grouped(accesses)} of the trace's ${grouped(counted)} accesses`;
  const after = page.warmup > 0 ? " after the warm-up" : "";
  const cure = whole ? "a smaller cache" : "a larger --chart-accesses";
  const warning = !evicts && html("b", {}, ` Nothing is evicted there, so all do equally well: try ${cure}.`);
  return html("span", { class: "covers" }, `Measured on ${part}${after}, in all sets.`, warning);
}
