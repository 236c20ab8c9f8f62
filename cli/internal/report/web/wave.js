// The waveform around the present cycle.

const ROW_HEIGHT = 20;
const NAMES_WIDTH = 86;

/** @param {Moment} moment @param {number} room @param {(position: Position) => void} seek */
function drawWave(moment, room, seek) {
  const { track, position } = moment;
  const width = room - NAMES_WIDTH;
  const reach = Math.ceil(width / CYCLE_WIDTH);
  const all = waveColumns(track, Math.max(0, position.step - reach), Math.min(track.requests.length - 1, position.step + reach));
  const own = all.filter((column) => column.step === position.step && column.cycle);
  const present = own.find((column) => column.cycle === moment.cycle);
  const end = (/** @type {Column[]} */ list) => list[list.length - 1].x + list[list.length - 1].width;
  const cursor = present ? present.x + present.width / 2 : end(own);
  const scroll = Math.max(0, Math.min(cursor - width * 0.7, end(all) - width));
  const columns = all.filter((column) => column.x + column.width > scroll && column.x < scroll + width);

  const rows = waveRows(moment);
  const top = (/** @type {number} */ row) => ROW_HEIGHT * (row + 2);
  const height = top(rows.length) + 2;
  const shade = (/** @type {number} */ x, /** @type {number} */ to, /** @type {string} */ classes) =>
    svg("rect", { x, y: 1, width: to - x, height: height - 2, class: classes });

  const plot = svg(
    "svg",
    { x: NAMES_WIDTH, width, height, viewBox: `${scroll} 0 ${width} ${height}` },
    shade(own[0].x, end(own), "access"),
    present ? shade(present.x, end([present]), "cursor") : shade(cursor - 1, cursor + 1, "cursor"),
    ...columns.flatMap((column) => drawBeat(column, height)),
    ...rows.map((row, i) => svg("g", { "data-signal": row.name }, ...drawSignal(row, columns, top(i), scroll, scroll + width))),
    ...columns.map((column) => {
      const target = shade(column.x, end([column]), "target");
      target.onclick = () => seek({ step: column.step, tick: column.tick });
      return target;
    }),
  );
  const names = ["cycle", "clk", ...rows.map((row) => row.name)];
  const legend = names.map((name, i) => label(NAMES_WIDTH - 6, ROW_HEIGHT * (i + 0.5), "name end", shorten(name, 11)));
  return picture(room, height, "The waveform", ...legend, plot);
}

/** A column's number, its grid line and its clock. @param {Column} column @param {number} height */
function drawBeat({ cycle, x, width }, height) {
  const grid = svg("path", { d: `M${x} ${ROW_HEIGHT} V${height}`, class: "grid" });
  const middle = x + width / 2;
  if (!cycle) return [grid, label(middle, ROW_HEIGHT / 2, "name", "⋯")];
  const [high, low] = [ROW_HEIGHT + 4, 2 * ROW_HEIGHT - 4];
  const pulse = (/** @type {number} */ from, /** @type {number} */ length) => `M${from} ${low} V${high} h${length / 2} V${low} h${length / 2}`;
  const number = label(middle, ROW_HEIGHT / 2, "name", shorten(String(cycle.number), 7));
  if (cycle.count === 1) return [grid, number, svg("path", { d: pulse(x, width), class: "signal" })];
  const ends = svg("path", { d: pulse(x, 14) + pulse(x + width - 14, 14), class: "signal" });
  return [grid, number, ends, label(middle, 1.5 * ROW_HEIGHT, "bus", `×${cycle.count}`)];
}

/**
 * One row, between the left and right edges of what can be seen.
 * @param {Row} row @param {Column[]} columns @param {number} top @param {number} left @param {number} right
 */
function drawSignal(row, columns, top, left, right) {
  /** @type {{value: string | undefined, from: number, to: number}[]} */
  const spans = [];
  for (const column of columns) {
    const value = row.read(column);
    if (spans.length === 0 || spans[spans.length - 1].value !== value) spans.push({ value, from: column.x, to: 0 });
    spans[spans.length - 1].to = column.x + column.width;
  }
  const [high, middle, low] = [top + 3, top + ROW_HEIGHT / 2, top + ROW_HEIGHT - 3];
  return spans.flatMap(({ value, from, to }, i) => {
    const path = (/** @type {string} */ d, /** @type {string} */ classes) => svg("path", { d, class: classes });
    if (value === undefined) return [path(`M${from} ${middle} H${to}`, "unknown")];
    if (value === "") return [path(`M${from} ${middle} H${to}`, "idle")];
    if (row.isBit) {
      const edge = spans[i - 1]?.value === undefined ? "" : `M${from} ${low} V${high}`;
      const line = path(`${edge} M${from} ${value === "1" ? high : low} H${to}`, "signal");
      return value === "1" ? [path(`M${from} ${low} V${high} H${to} V${low} Z`, "high"), line] : [line];
    }
    const [start, end] = [Math.max(from, left), Math.min(to, right)];
    const outline = path(`M${from} ${middle} L${from + 3} ${high - 1} H${to - 3} L${to} ${middle} L${to - 3} ${low + 1} H${from + 3} Z`, "signal");
    const fits = Math.floor((end - start - 6) / 7.2);
    const text = row.name === "state" ? value.slice(0, Math.max(0, fits)) : shorten(value, fits);
    return [outline, label((start + end) / 2, middle, "bus", text)];
  });
}
