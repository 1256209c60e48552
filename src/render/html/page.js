// The page works by its links alone. This adds keys, and knows the reader's place: to step, to switch and in the outline.
"use strict";
const CHANGED_ROWS = ".r:is(.added, .removed, .edited, .reordered, .tinted, .stub, .head, .remark)";
/** Pixels at the top of the window that bars may cover, and at its bottom. */
const [TOP_BARS, BOTTOM_BAR] = [120, 70];

/** The row that the last link, step or switch led to. @type {Element | null} */
let current = null;

/** Pixels from the top of the window to the line that the reader is taken to be at. */
const readingLine = () => innerHeight / 4;
/** @param {ParentNode} within @param {string} selector */
const all = (within, selector) => [...within.querySelectorAll(selector)];
/** @param {Element} element */
const box = (element) => element.getBoundingClientRect();
/** @param {Element} row */
const isShown = (row) => !row.closest("details:not([open]), .pane:not(.shown)");
/** @param {Element} row */
const isOnScreen = (row) => isShown(row) && box(row).bottom > 0 && box(row).top < innerHeight;

/** @param {Element | null} row */
function makeCurrent(row) {
  current?.classList.remove("current");
  current = row;
  current?.classList.add("current");
}

/** Shows the pane and opens the folds that hold `target`. @param {Element} target */
function reveal(target) {
  const pane = target.closest(".pane");
  for (const other of all(pane?.parentElement ?? new DocumentFragment(), ".pane")) other.classList.toggle("shown", other === pane);
  for (let fold = target.closest("details"); fold; fold = fold.parentElement?.closest("details") ?? null) fold.open = true;
  if (!target.matches(".outline, .shut")) makeCurrent(target.closest(".r"));
}

/**
 * Scrolls on through a change that is longer than the screen. Returns whether any of it startBox still to be seen.
 * @param {Element[]} rows
 */
function scrollThrough(rows) {
  const unseen = rows.find((row) => box(row).bottom > innerHeight - BOTTOM_BAR + 1);
  if (!unseen) return false;
  const mostOfScreen = (innerHeight - TOP_BARS - BOTTOM_BAR) * 0.85;
  const toReadingLine = box(unseen).top - readingLine();
  const intoSight = box(unseen).bottom - innerHeight + BOTTOM_BAR;
  const before = scrollY;
  scrollBy(0, Math.min(mostOfScreen, Math.max(toReadingLine, intoSight)));
  if (scrollY <= before) return false;
  makeCurrent(unseen);
  return true;
}

/** Goes to the next or the previous change. @param {boolean} forward */
function step(forward) {
  const rows = all(document, `.pane.shown ${CHANGED_ROWS}`).filter(isShown);
  const isStop = (/** @type {Element} */ row) => row.id !== "";
  // The reader is at the current row while that is on the screen, and else just past the last one above the screen.
  const currentIndex = current && isOnScreen(current) ? rows.indexOf(current) : -1;
  const at = currentIndex >= 0 ? currentIndex : rows.findLastIndex((row) => box(row).top < (scrollY > 0 ? TOP_BARS : 0));
  const next = rows.findIndex((row, index) => index > at && isStop(row));
  if (forward && at >= 0 && scrollThrough(rows.slice(at, next < 0 ? rows.length : next))) return;
  const row = forward ? rows[next] : rows.slice(0, currentIndex >= 0 ? at : at + 1).findLast(isStop);
  if (!row) return;
  makeCurrent(row);
  scrollBy(0, box(row).top - readingLine());
}

/** Where a row lies in the old ("o") or the new ("n") text, or NaN. @param {Element} row @param {string} side */
const positionOf = (row, side) => Number(row.getAttribute(`data-${side}`) ?? NaN);

/** The row that holds a line of one text. @param {Element[]} rows @param {string} side @param {number} position */
function rowHolding(rows, side, position) {
  let best = null;
  for (const row of rows) {
    const own = positionOf(row, side);
    if (own <= position && (!best || own > positionOf(best, side))) best = row;
  }
  return best;
}

/** The row of the pane `to` with the passage of a `row` of another. @param {Element} row @param {Element} to */
function samePassage(row, to) {
  const rows = all(to, ".r:not(.stub, .head, .remark)");
  if (to.matches(".changes") && row.closest(".old")) {
    const own = rows.find((other) => positionOf(other, "o") === positionOf(row, "o") && !other.matches(".added"));
    if (own) return own;
  }
  const side = to.matches(".old") ? "o" : "n";
  const candidates = rows.filter((other) => !other.matches(".removed"));
  return rowHolding(candidates, side, positionOf(row, side)) ?? rows[0];
}

/** Shows the pane `to` at the passage that `from` shows. @param {Element} from @param {Element} to */
function switchPane(from, to) {
  const hasPlace = (/** @type {Element} */ row) => from.contains(row) && row.matches("[data-o], [data-n]") && isShown(row);
  const atReadingLine = () => all(from, ".r").find((row) => hasPlace(row) && box(row).bottom > readingLine() + 2);
  const start = current && hasPlace(current) && isOnScreen(current) ? current : atReadingLine();
  const startBox = start && box(start);
  const top = box(from).top;
  const row = start && startBox && startBox.top < innerHeight && samePassage(start, to);
  reveal(row || to);
  history.replaceState(null, "", `#${to.id}`);
  to.querySelector(".switches [aria-current]")?.focus({ preventScroll: true });
  if (!row || !startBox) return scrollBy(0, box(to).top - Math.max(top, 0));
  // In a long paragraph, the same share of it stays above the reading line.
  const share = startBox.top < 0 ? Math.min(1, (readingLine() - startBox.top) / startBox.height) : 0;
  scrollBy(0, box(row).top + share * box(row).height - (startBox.top + share * startBox.height));
}

/** Marks the section that is being read, and keeps it in sight. @param {Element} outline */
function follow(outline) {
  if (!outline.getClientRects().length || box(outline).top > innerHeight || box(outline).bottom < 0) return;
  const links = /** @type {HTMLAnchorElement[]} */ (all(outline, "li a"));
  const link = links.findLast((link) => {
    const target = document.getElementById(link.hash.slice(1));
    return target && box(target.closest("details:not([open])") ?? target).top <= readingLine() + 1;
  });
  if (link?.hasAttribute("aria-current")) return;
  outline.querySelector("[aria-current]")?.removeAttribute("aria-current");
  if (!link) return;
  link.setAttribute("aria-current", "location");
  const depth = box(link).top - box(outline).top;
  if (depth < 0 || depth > outline.clientHeight - readingLine()) outline.scrollBy(0, depth - readingLine());
}

/** One pair of buttons for the whole page, which keeps the focus from step to step. */
function addButtons() {
  const buttons = Object.assign(document.createElement("nav"), { className: "step buttons", ariaLabel: "Changes" });
  for (const [name, key] of [["Previous", "p"], ["Next", "n"]]) {
    const button = Object.assign(document.createElement("button"), { textContent: name, onclick: () => step(key === "n") });
    button.append(Object.assign(document.createElement("kbd"), { textContent: key }));
    buttons.append(button);
  }
  document.body.append(buttons);
}

/** Goes where the address leads, if that lies in a pane or fold that is not shown. */
function followAddress() {
  const target = document.getElementById(location.hash.slice(1));
  if (!target || isShown(target)) return;
  reveal(target);
  target.scrollIntoView();
}

document.documentElement.classList.add("scripted");
addEventListener("DOMContentLoaded", () => {
  if (document.querySelector(".step")) addButtons();
  for (const link of /** @type {HTMLAnchorElement[]} */ (all(document, "a.again"))) {
    const picture = /** @type {HTMLImageElement} */ (document.getElementById(link.hash.slice(1)));
    link.replaceWith(Object.assign(new Image(), { src: picture.src, alt: picture.alt }));
  }
  followAddress();
});
addEventListener("hashchange", followAddress);
addEventListener("click", (event) => {
  const link = event.target instanceof Element && event.target.closest("a[href]");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  const pane = link.closest(".pane");
  const target = document.getElementById(link.getAttribute("href")?.slice(1) ?? "");
  if (pane && target?.matches(".pane")) {
    event.preventDefault();
    switchPane(pane, target);
  } else if (target) {
    reveal(target);
  }
});
addEventListener("keydown", (event) => {
  if (["n", "p"].includes(event.key) && !(event.ctrlKey || event.metaKey || event.altKey)) step(event.key === "n");
});
addEventListener("scrollend", () => all(document, ".shown > .outline").forEach(follow));
