// Puts the page together.

function main() {
  /** @type {Page} */
  const page = JSON.parse(find("#data").textContent ?? "");
  const tracks = page.replays.map((replay) => new Track(replay, page));
  /** @type {Panel[]} */
  let panels = [];

  const player = new Player(tracks.slice(0, 2), () => {
    updateControls();
    find("#tape").replaceChildren(drawTape(player, roomIn(find("#tape"))));
    for (const panel of panels) panel.show(player.position);
  });
  const updateControls = connectControls(player);

  /** With more than two policies, each side has a menu of them. @param {number} side */
  const chooser = (side) => {
    const menu = html("select", { "aria-label": "Policy" }, ...tracks.map((track) => html("option", {}, track.replay.spec)));
    menu.selectedIndex = tracks.indexOf(player.tracks[side]);
    menu.onchange = () => {
      player.tracks[side] = tracks[menu.selectedIndex];
      layOut();
      panels[side].element.querySelector("select")?.focus();
    };
    return menu;
  };
  const layOut = () => {
    panels = player.tracks.map((track, side) => new Panel(track, page, tracks.length > 2 && chooser(side), (to) => player.go(to)));
    find("#panels").replaceChildren(...panels.map((panel) => panel.element));
    find("#difference").textContent = describeDifference(page, player);
    player.onChange();
    drawCharts(page);
  };

  find("#cache").textContent = `${page.cache}.`;
  find("#notes").append(...page.notes.map((note) => html("li", {}, note)));
  layOut();

  // A phone's height changes as it scrolls, which is no reason to draw again.
  let width = innerWidth;
  window.onresize = () => {
    if (width !== innerWidth) layOut();
    width = innerWidth;
  };
}

/** @param {Page} page @param {Player} player */
function describeDifference(page, player) {
  if (player.tracks.length < 2) return "";
  const first = player.firstDifference();
  const here = first && page.requests[first.step].access;
  const inReplay = here ? `In the replay, they first differ at access ${here}.` : "They do not differ in the replay.";

  // Only the first two were compared on the whole trace.
  if (!page.replays.slice(0, 2).every((replay) => player.tracks.some((track) => track.replay === replay))) return inReplay;
  if (!page.difference) return "The two evict the same blocks on the whole trace.";
  const { access, set } = page.difference;
  if (access === here) return `The two first differ at access ${access}.`;
  return `The two first differ at access ${access}${page.sets > 1 ? `, in set ${set}` : ""}. ${inReplay}`;
}

/** @param {Page} page */
function drawCharts(page) {
  /** @param {string} section @param {(room: number) => Element[]} draw */
  const show = (section, draw) => {
    find(section).hidden = false;
    const frame = find(`${section} > div`);
    frame.replaceChildren(...draw(roomIn(frame)));
  };
  const { area, widths } = page;
  if (area) show("#area", (room) => drawAreaChart(area, page, room));
  if (widths) show("#widths", (room) => drawWidthCharts(widths, page, room));
}
