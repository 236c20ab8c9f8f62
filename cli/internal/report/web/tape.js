// The accesses around the present one, with each policy's result, as in a textbook's table.

/** @param {Player} player @param {number} room */
function drawTape(player, room) {
  const { tracks, position } = player;
  const { requests } = tracks[0];
  const longest = requests.reduce((most, request) => Math.max(most, request.address.length), 1);
  const characters = Math.min(longest, room < 500 ? 7 : 14);
  const digits = String(requests[player.lastStep].access).length;
  const columnWidth = Math.max(characters + 3, digits + 1, 5) * CHARACTER + 10;
  const headWidth = clamp(Math.max(...tracks.map((track) => track.replay.spec.length)) * CHARACTER + 12, 68, room / 5);
  const count = clamp(Math.floor((room - headWidth) / columnWidth), 1, requests.length);
  const first = clamp(position.step - Math.floor((count * 2) / 3), 0, requests.length - count);

  /** Later results stay hidden, so that a class can guess them. @param {number} step */
  const known = (step) => step <= position.step;

  /** @param {string} name @param {(step: number) => Child[]} content */
  const row = (name, content) => {
    const cells = upTo(count).map((column) => {
      const step = first + column;
      const classes = [step === position.step && "present", !known(step) && "later", known(step) && differ(tracks, step) && "differs"];
      const cell = html("td", { class: classes.filter(Boolean).join(" ") }, ...content(step));
      cell.onclick = () => player.go({ step, tick: DONE });
      return cell;
    });
    return html("tr", {}, html("th", { title: name, style: `width: ${headWidth / 16}rem` }, name), ...cells);
  };

  /** @param {Track} track @param {number} step */
  const result = (track, step) => {
    const { hit, evicted } = track.replay.steps[step];
    if (!known(step)) return [];
    if (hit) return [html("span", { class: "is-hit" }, "hit")];
    if (!evicted || (step === position.step && position.tick < track.decision(step))) return [html("span", { class: "is-miss" }, "miss")];
    return [html("span", { class: "is-miss", title: `miss; evicts ${evicted}` }, html("small", {}, "out "), shorten(evicted, characters))];
  };

  return html(
    "table",
    { style: `max-width: ${(headWidth + 1.5 * count * columnWidth) / 16}rem` },
    row("access", (step) => [known(step) && differ(tracks, step) && html("b", {}, "≠ "), String(requests[step].access)]),
    row("address", (step) => {
      const { address, write } = requests[step];
      return [write && html("small", { title: "a write" }, "W "), html("b", { title: address }, shorten(address, characters))];
    }),
    ...tracks.map((track) => row(track.replay.spec, (step) => result(track, step))),
  );
}
