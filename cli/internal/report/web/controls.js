// The buttons, the slider, the keyboard and the address's #access=N.

/**
 * Connects them to the player, and returns a function that brings them up to date.
 * @param {Player} player
 */
function connectControls(player) {
  const scrub = /** @type {HTMLInputElement} */ (find("#scrub"));
  const pace = /** @type {HTMLSelectElement} */ (find("#pace"));
  const { requests } = player.tracks[0];

  /** @type {{button?: string, keys: string[], to: () => Position | undefined}[]} */
  const moves = [
    { button: "#back-access", keys: ["arrowleft"], to: () => player.previousAccess() },
    { button: "#next-access", keys: ["arrowright"], to: () => player.nextAccess() },
    { button: "#back-cycle", keys: ["shift arrowleft", ","], to: () => player.previousCycle() },
    { button: "#next-cycle", keys: ["shift arrowright", "."], to: () => player.nextCycle() },
    { button: "#next-eviction", keys: ["e"], to: () => player.nextEviction() },
    { button: "#first-difference", keys: ["d"], to: () => player.firstDifference() },
    { button: "#next-difference", keys: ["n"], to: () => player.nextDifference() },
    { keys: ["home"], to: () => ({ step: 0, tick: 0 }) },
    { keys: ["end"], to: () => ({ step: player.lastStep, tick: DONE }) },
  ];
  const playOrPause = () => {
    if (player.playing) return player.go(undefined);
    return player.play(() => ({ byCycle: pace.value.startsWith("cycle"), delay: Number(pace.value.split(" ")[1]) }));
  };

  for (const move of moves) if (move.button) find(move.button).onclick = () => player.go(move.to());
  find("#play").onclick = playOrPause;
  scrub.max = String(player.lastStep);
  scrub.oninput = () => player.go({ step: scrub.valueAsNumber, tick: DONE });

  releaseFocusAfterPointer();
  document.addEventListener("keydown", (event) => {
    const target = /** @type {Element} */ (event.target);
    if (event.altKey || event.ctrlKey || event.metaKey || target.matches("select")) return;
    if (find("#panels").getBoundingClientRect().bottom < 0) return; // among the charts, keys scroll
    const key = event.key.toLowerCase();
    const move = moves.find((m) => event.shiftKey && m.keys.includes(`shift ${key}`)) ?? moves.find((m) => m.keys.includes(key));
    if (move) player.go(move.to());
    else if (key === " " && !target.matches("button, summary")) playOrPause();
    else return;
    event.preventDefault();
  });

  window.onhashchange = () => player.go(positionInLink(requests));
  player.position = positionInLink(requests) ?? player.position;
  let linkTimer = 0;
  const opened = player.position;

  return () => {
    const { step, tick } = player.position;
    for (const move of moves) if (move.button) find(move.button).ariaDisabled = String(!move.to());
    find("#first-difference").hidden = find("#next-difference").hidden = player.tracks.length < 2;
    find("#play").textContent = player.playing ? "Pause" : "Play";
    scrub.valueAsNumber = step;
    scrub.ariaValueText = `access ${requests[step].access}`;

    // Browsers limit how often the address may change.
    const link = `#access=${requests[step].access}${tick === DONE ? "" : `&cycle=${tick + 1}`}`;
    clearTimeout(linkTimer);
    if (player.position !== opened && !player.playing) linkTimer = setTimeout(() => showLink(link), 400);
  };
}

/** A control that was clicked must not keep the focus, or Space and the arrows would work it again. */
function releaseFocusAfterPointer() {
  let byPointer = false;
  document.addEventListener("pointerdown", () => (byPointer = true));
  document.addEventListener("keydown", () => (byPointer = false));
  for (const [event, selector] of [["click", "button, summary"], ["change", "select"]]) {
    document.addEventListener(event, () => {
      const focused = document.activeElement;
      if (byPointer && focused instanceof HTMLElement && focused.matches(selector)) focused.blur();
    });
  }
}

/** @param {string} link */
function showLink(link) {
  try {
    history.replaceState(null, "", link);
  } catch {
    // A course site's frame may forbid it, and the replay does not need it.
  }
}

/**
 * Reads #access=17&cycle=2. An access that is not replayed stands for the next that is.
 * @param {CacheRequest[]} requests
 */
function positionInLink(requests) {
  const link = new URLSearchParams(location.hash.slice(1));
  const [access, cycle] = [parseInt(link.get("access") ?? ""), parseInt(link.get("cycle") ?? "")];
  const step = requests.findIndex((request) => request.access >= access);
  return step < 0 ? undefined : { step, tick: cycle >= 1 ? cycle - 1 : DONE };
}
