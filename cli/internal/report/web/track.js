// One policy's recording, unpacked so that any moment of it can be looked up.

/**
 * A place in the replay. `tick` counts cycles from the access's lookup, and is
 * DONE once it has been answered.
 * @typedef {{step: number, tick: number}} Position
 */
const DONE = Infinity;

/** The value of every register in a slot that is not in use. */
const UNUSED = "-";

class Track {
  /** @param {Replay} replay @param {Page} page */
  constructor(replay, page) {
    this.replay = replay;
    this.ways = page.ways;
    this.requests = page.requests;
    this.indexOf = new Map(replay.registers.map((r, index) => [`${r.slot} ${r.index} ${r.field}`, index]));
    /** The largest value that each field ever holds. @type {Map<string, number>} */
    this.largest = new Map();
    /** By field, in characters. @type {Map<string, number>} */
    this.longestValue = new Map();
    this.longestName = 1;

    /** @type {State} */
    let state = { values: [], blocks: Array(page.ways).fill(""), dirty: [] };
    const apply = (/** @type {Changes} */ changes = {}) => {
      this.measure(changes);
      const part = (/** @type {keyof State} */ name) => (changes[name] ? Object.assign([...state[name]], changes[name]) : state[name]);
      return (state = { values: part("values"), blocks: part("blocks"), dirty: part("dirty") });
    };
    this.states = replay.steps.map((step) => ({ during: step.cycles.map((cycle) => apply(cycle.changes)), after: apply(step.after) }));
  }

  /** @param {Changes} changes */
  measure(changes) {
    for (const block of Object.values(changes.blocks ?? {})) this.longestName = Math.max(this.longestName, [...block].length);
    for (const [index, value] of Object.entries(changes.values ?? {})) {
      const { field, spelling } = this.replay.registers[Number(index)];
      if (spelling === "decimal" && value !== UNUSED) this.largest.set(field, Math.max(this.largest.get(field) ?? 1, Number(value)));
      this.longestValue.set(field, Math.max(this.longestValue.get(field) ?? 1, value.length));
    }
  }

  /**
   * A register's index, or -1: the circuit has no register where 0 bits will do.
   * @param {string} field
   */
  register(field, slot = "", index = 0) {
    return this.indexOf.get(`${slot} ${index} ${field}`) ?? -1;
  }

  /** The tick at which each of a step's Cycles starts. @param {number} step */
  ticks(step) {
    const { cycles } = this.replay.steps[step];
    return cycles.map((cycle) => cycle.number - cycles[0].number);
  }

  /** The tick at which the victim is known, or 0 if there is none. @param {number} step */
  decision(step) {
    const { cycles } = this.replay.steps[step];
    const last = cycles.filter((cycle) => cycle.candidate >= 0).pop();
    return last ? last.number + last.count - 1 - cycles[0].number : 0;
  }
}

/** @typedef {"" | "hit" | "passed" | "victim" | "chosen" | "new" | "wanted"} Mark */

/** What one policy's circuit holds at one position. */
class Moment {
  /** @param {Track} track @param {Position} position */
  constructor(track, position) {
    this.track = track;
    this.position = position;
    this.step = track.replay.steps[position.step];
    const { cycles } = this.step;
    const { during, after } = track.states[position.step];

    this.cycleNumber = cycles[0].number + position.tick;
    const index = cycles.findIndex((cycle) => this.cycleNumber < cycle.number + cycle.count);
    /** Missing once the access is done. @type {Cycle | undefined} */
    this.cycle = cycles[index];
    this.decided = position.tick >= track.decision(position.step);
    this.now = this.cycle ? during[index] : after;
    /** What changes are shown against: the cycle before, or the start of a finished access. */
    this.before = this.cycle && this.cycleNumber > this.cycle.number ? this.now : during[Math.max(0, index - 1)];
    this.requested = after.blocks[this.step.way];
  }

  /** @param {number} register */
  value(register) {
    return this.now.values[register] ?? "0";
  }

  /** All 64 bits of a register that holds neither a label nor a block. @param {number} register */
  bits(register, state = this.now) {
    const prefix = this.track.replay.registers[register]?.spelling === "binary" ? "0b" : "";
    const value = state.values[register] ?? UNUSED;
    return value === UNUSED ? 0n : BigInt(prefix + value);
  }

  /** @param {number} register */
  number(register, state = this.now) {
    return Number(this.bits(register, state));
  }

  /** @param {number} register */
  changed(register) {
    return this.now.values[register] !== this.before.values[register];
  }

  /** What is happening to a way. @param {number} way @returns {Mark} */
  mark(way) {
    if (!this.decided) return way === this.cycle?.candidate ? "passed" : "";
    if (way !== this.step.way) return "";
    if (this.step.hit) return "hit";
    if (!this.cycle) return "new";
    if (this.step.evicted) return "victim";
    return this.position.tick > 0 ? "chosen" : "";
  }
}

/** Each mark has a sign and a word, so that none relies on its colour. @type {Record<Mark, [string, string]>} */
const MARKS = {
  "": ["", ""],
  hit: ["✓", "hit"],
  passed: ["?", "not yet"],
  victim: ["✕", "victim"],
  chosen: ["○", "to fill"],
  new: ["+", "new"],
  wanted: ["!", "ghost hit"],
};

/** Whether two policies did different things in a step. @param {Track[]} tracks @param {number} step */
function differ(tracks, step) {
  const [a, b = a] = tracks.map((track) => track.replay.steps[step]);
  return a.hit !== b.hit || a.evicted !== b.evicted;
}
