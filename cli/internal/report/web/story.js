// What happens in the present access, in words.

/** What the cache's controller does in each of its states. @type {Record<string, string>} */
const CONTROLLER = {
  LOOKUP: "the tags are compared",
  PICK: "a way is chosen",
  WRITEBACK: "the dirty victim is written back",
  FETCH: "the block is fetched",
  WRITE: "the write is passed on",
  FILL: "the new tag is stored",
};

/** @param {Moment} moment @param {(position: Position) => void} seek */
function tellStory(moment, seek) {
  const { step, track, position } = moment;
  const request = track.requests[position.step];
  const result = step.hit ? "hit" : "miss";
  return [
    html(
      "p",
      { class: "verdict" },
      html("span", { class: `result is-${result}`, "data-log": "result" }, result),
      " Access ",
      logged("access", request.access),
      ", a ",
      logged("op", request.write ? "write" : "read"),
      " of ",
      logged("address", request.address),
      ...outcome(moment),
    ),
    html("p", { class: "why" }, ...reason(moment, seek)),
    controllerStates(moment),
  ];
}

/** A value that `wayout run --log` has too, in the column of this name. @param {string} column @param {string | number} value */
function logged(column, value) {
  return html("bdi", { "data-log": column }, String(value));
}

/** It says no more than the circuit knows by now. @param {Moment} moment */
function outcome({ step, cycle, decided, position }) {
  const way = logged("way", step.way);
  if (step.hit) return [", is found in way ", way, "."];
  if (step.way < 0) return [", goes on to memory and fills no line."];
  if (position.tick === 0) return [", is not in the set."];
  if (!decided) return [`, needs a victim. The policy looks at way ${cycle?.candidate}, and searches on.`];
  if (!step.evicted) return [", fills the empty way ", way, "."];
  return [", evicts ", logged("evicted", step.evicted), " from way ", way, step.writeback ? " (written back)." : "."];
}

/**
 * The reason speaks of the cycle in which the victim was chosen, so it offers the way back there.
 * @param {Moment} moment @param {(position: Position) => void} seek
 */
function reason({ step, decided, track, position }, seek) {
  if (!step.why || !decided) return [];
  const tick = track.decision(position.step);
  const back = html("button", {}, "Show that cycle");
  back.onclick = () => seek({ step: position.step, tick });
  return [html("b", {}, "Why: "), `${step.why}. `, position.tick > tick && back];
}

/** @param {Moment} moment */
function controllerStates({ step, cycle, cycleNumber }) {
  /** @type {{name: string, count: number, present: boolean}[]} */
  const visits = [];
  for (const each of step.cycles) {
    if (visits.at(-1)?.name !== each.controller) visits.push({ name: each.controller, count: 0, present: false });
    const visit = visits[visits.length - 1];
    visit.count += each.count;
    visit.present ||= each === cycle;
  }
  const last = step.cycles[step.cycles.length - 1];
  const length = last.number + last.count - step.cycles[0].number;
  const when = cycle
    ? [`cycle ${cycleNumber}: ${CONTROLLER[cycle.controller] ?? cycle.controller}`]
    : ["answered in cycle ", logged("cycle", last.number + last.count - 1), `; it took ${length}`];
  const chips = visits.map(({ name, count, present }) => html("span", { class: present ? "chip present" : "chip" }, name, count > 1 && ` ×${count}`));
  return html("p", { class: "states" }, ...chips, html("span", { class: "when" }, ...when));
}
