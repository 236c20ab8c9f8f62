// Where the replay stands, and every way to move it.

class Player {
  /** @param {Track[]} tracks those on show @param {() => void} onChange */
  constructor(tracks, onChange) {
    this.tracks = tracks;
    this.onChange = onChange;
    this.lastStep = tracks[0].requests.length - 1;
    /** @type {Position} */
    this.position = { step: 0, tick: 0 };
    this.playing = false;
    this.timer = 0;
  }

  /** Moves, and pauses. @param {Position | undefined} position */
  go(position) {
    clearTimeout(this.timer);
    this.playing = false;
    this.position = position ?? this.position;
    this.onChange();
  }

  /** @param {() => {byCycle: boolean, delay: number}} pace */
  play(pace) {
    const advance = () => {
      const { byCycle, delay } = pace();
      this.position = (byCycle ? this.nextCycle() : this.nextAccess()) ?? { step: 0, tick: 0 };
      this.playing = this.nextCycle() !== undefined;
      if (this.playing) this.timer = setTimeout(advance, delay);
      this.onChange();
    };
    advance();
  }

  // Each method below returns a position, or undefined if there is none.

  nextAccess() {
    const { step, tick } = this.position;
    if (tick !== DONE) return { step, tick: DONE };
    return step < this.lastStep ? { step: step + 1, tick: DONE } : undefined;
  }

  previousAccess() {
    const { step, tick } = this.position;
    if (step > 0) return { step: step - 1, tick: DONE };
    return tick > 0 ? { step, tick: 0 } : undefined;
  }

  nextCycle() {
    const { step, tick } = this.position;
    const later = this.ticks(step).find((other) => other > tick);
    if (later !== undefined) return { step, tick: later };
    return step < this.lastStep ? { step: step + 1, tick: 0 } : undefined;
  }

  previousCycle() {
    const { step, tick } = this.position;
    const earlier = this.ticks(step).filter((other) => other < tick).pop();
    return earlier === undefined ? this.previousAccess() : { step, tick: earlier };
  }

  nextEviction() {
    return this.decisionAfter(this.position, (step) => this.tracks.some((track) => track.replay.steps[step].evicted));
  }

  firstDifference() {
    return this.decisionAfter({ step: 0, tick: -1 }, (step) => differ(this.tracks, step));
  }

  nextDifference() {
    return this.decisionAfter(this.position, (step) => differ(this.tracks, step));
  }

  /**
   * The next wanted step, at the cycle by which every victim is known and none has gone.
   * @param {Position} from @param {(step: number) => boolean} wanted
   */
  decisionAfter(from, wanted) {
    for (let step = from.step; step <= this.lastStep; step++) {
      if (!wanted(step)) continue;
      const tick = Math.max(...this.tracks.map((track) => track.decision(step)));
      if (step > from.step || tick > from.tick) return { step, tick };
    }
    return undefined;
  }

  /** The ticks at which something changes: a wait for memory is one stop. @param {number} step */
  ticks(step) {
    return [...this.tracks.flatMap((track) => [...track.ticks(step), track.decision(step)]), DONE].sort((a, b) => a - b);
  }
}
