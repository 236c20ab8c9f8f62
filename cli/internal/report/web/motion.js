// Movement between one drawing and the next, so that the eye can follow a block.

const GLIDE = { duration: 240, easing: "ease-out" };

/** @param {HTMLElement} frame @param {HTMLElement[]} drawing */
function redrawGliding(frame, drawing) {
  const before = placesIn(frame);
  const handBefore = handIn(frame)?.angle;
  const scrolled = frame.querySelector(".scrolls")?.scrollLeft ?? 0;
  refill(frame, ...drawing);
  scrollToMark(frame, scrolled);
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;

  for (const [key, { element, x, y }] of placesIn(frame)) {
    const old = before.get(key);
    if (old && (old.x !== x || old.y !== y)) element.animate({ translate: [`${old.x - x}px ${old.y - y}px`, "0 0"] }, GLIDE);
  }
  const hand = handIn(frame);
  if (hand && handBefore !== undefined) {
    const turn = ((hand.angle - handBefore + 539) % 360) - 179; // the shorter way round
    hand.element.animate({ rotate: [`${hand.angle - turn}deg`, `${hand.angle}deg`] }, GLIDE);
  }
}

/** @param {HTMLElement} frame */
function placesIn(frame) {
  const origin = frame.getBoundingClientRect();
  const places = [...frame.querySelectorAll("[data-key]")].map((element) => {
    const { x, y } = element.getBoundingClientRect();
    return /** @type {const} */ ([element.getAttribute("data-key"), { element, x: x - origin.x, y: y - origin.y }]);
  });
  return new Map(places);
}

/** @param {HTMLElement} frame */
function handIn(frame) {
  const element = frame.querySelector(".hand");
  return element instanceof SVGElement ? { element, angle: parseFloat(element.style.rotate) } : undefined;
}

/** Keeps the way that matters in sight, in a picture too wide for its frame. @param {HTMLElement} frame @param {number} scrolled */
function scrollToMark(frame, scrolled) {
  const scroller = frame.querySelector(".scrolls");
  if (!scroller) return;
  scroller.scrollLeft = scrolled;
  const mark = scroller.querySelector('.tag:not([data-mark=""])')?.getBoundingClientRect();
  const sight = scroller.getBoundingClientRect();
  if (mark && (mark.left < sight.left || mark.right > sight.right)) scroller.scrollLeft += mark.x + mark.width / 2 - sight.x - sight.width / 2;
}
