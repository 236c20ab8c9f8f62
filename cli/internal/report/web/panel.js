// One policy's side of the replay: its story, its hardware and its waveform.

/** @type {Record<Replay["drawing"], (moment: Moment, room: number) => HTMLElement[]>} */
const DRAWINGS = { pyramid: drawPyramid, clock: drawClock, matrix: drawMatrix, tree: drawTree, lists: drawLists, queues: drawQueues, registers: drawRegisters };

class Panel {
  /** @param {Track} track @param {Page} page @param {Child} chooser @param {(position: Position) => void} seek */
  constructor(track, page, chooser, seek) {
    const { spec, summary, hits, registers, drawing } = track.replay;
    this.track = track;
    this.seek = seek;
    this.story = html("div", { class: "story", "aria-live": "polite" });
    this.drawing = html("div", { class: "drawing", "data-drawing": drawing });
    this.wave = html("div", { class: "wave" });
    this.registers = html("div", { class: "drawing" });
    this.details = html("details", {}, html("summary", {}, "Every register"), this.registers);
    this.details.hidden = drawing === "registers";

    const bits = registers.reduce((sum, register) => sum + (register.shared ? 0 : register.width), 0);
    const where = page.warmup > 0 ? "after the warm-up" : "on the whole trace";
    const score = `${percent(hits, page.accesses - page.warmup)} hits ${where} · ${plural(bits, "bit")} a set`;
    const head = html("div", { class: "head" }, chooser || html("h2", {}, spec), html("span", { class: "score" }, score), html("p", {}, summary));
    this.element = html("article", { class: "panel" }, head, this.story, this.drawing, this.wave, this.details);
  }

  /** @param {Position} position */
  show(position) {
    const moment = new Moment(this.track, position);
    refill(this.story, ...tellStory(moment, this.seek));
    redrawGliding(this.drawing, DRAWINGS[this.track.replay.drawing](moment, roomIn(this.drawing)));
    refill(this.wave, drawWave(moment, roomIn(this.wave), this.seek));
    const showRegisters = () => this.registers.replaceChildren(...(this.details.open ? drawRegisters(moment, roomIn(this.drawing)) : []));
    this.details.ontoggle = showRegisters;
    showRegisters();
  }
}
