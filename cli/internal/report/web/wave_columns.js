// What the waveform shows: a column for each cycle, and a row for each signal.

/**
 * A cycle; or several alike, as in a wait for memory; or, without `cycle`, a
 * gap in which other sets were served.
 * @typedef {{step: number, tick: number, cycle?: Cycle, state: State, x: number, width: number}} Column
 */

/**
 * `read` gives undefined where nothing was recorded.
 * @typedef {{name: string, isBit: boolean, read: (column: Column) => string | undefined}} Row
 */

const CYCLE_WIDTH = 58;

/** @param {Track} track @param {number} first step @param {number} last step */
function waveColumns(track, first, last) {
  /** @type {Column[]} */
  const columns = [];
  let x = 0;
  const add = (/** @type {Omit<Column, "x">} */ column) => {
    columns.push({ ...column, x });
    x += column.width;
  };
  for (let step = first; step <= last; step++) {
    const { during, after } = track.states[step];
    const ticks = track.ticks(step);
    track.replay.steps[step].cycles.forEach((cycle, i) => {
      add({ step, tick: ticks[i], cycle, state: during[i], width: cycle.count > 1 ? CYCLE_WIDTH + 16 : CYCLE_WIDTH });
    });
    if (track.requests[step + 1]?.access !== track.requests[step].access + 1) add({ step, tick: DONE, state: after, width: 30 });
  }
  return columns;
}

/**
 * The ports, and then a few of the policy's registers: those of the way that
 * this access is about, and the set's own, first those that the access changes.
 * @param {Moment} moment @returns {Row[]}
 */
function waveRows(moment) {
  const { requests, replay } = moment.track;
  /** @param {string} name @param {boolean} isBit @param {(cycle: Cycle, step: number) => string} read @returns {Row} */
  const port = (name, isBit, read) => ({ name, isBit, read: ({ cycle, step }) => cycle && read(cycle, step) });

  const way = Math.max(0, moment.decided ? moment.step.way : (moment.cycle?.candidate ?? 0));
  const all = replay.registers.map((register, at) => ({ ...register, at }));
  const ofWay = all.filter((r) => r.slot === "way" && r.index === way).slice(0, 3);
  const others = all.filter((r) => r.slot === "" || (r.slot !== "way" && ofWay.length === 0));
  const { during, after } = moment.track.states[moment.position.step];
  const stays = (/** @type {{at: number}} */ r) => Number(during[0].values[r.at] === after.values[r.at]);
  if (others.length > 3) others.sort((a, b) => stays(a) - stays(b));
  const registers = [...others.slice(0, Math.max(1, 3 - ofWay.length)), ...ofWay];

  return [
    port("request", false, (_, step) => (requests[step].write ? "W " : "") + requests[step].address),
    port("state", false, (cycle) => cycle.controller),
    ...replay.signals.map((name, i) => port(name, true, (cycle) => cycle.signals[i])),
    port("victim_way", false, (cycle) => (cycle.candidate < 0 ? "" : String(cycle.candidate))),
    ...registers.map((r) => ({
      name: r.name,
      isBit: r.width === 1 && r.spelling === "decimal",
      read: (/** @type {Column} */ column) => (r.shared && !column.cycle ? undefined : column.state.values[r.at]),
    })),
  ];
}
