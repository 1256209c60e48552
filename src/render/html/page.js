// The page works by its links alone. This adds keys, and knows the reader's place: to step, to switch and in the outline.
"use strict";
/** Pixels from the top of the window to the line that the reader is taken to be at. */
const eye = () => innerHeight / 4;
/** @param {ParentNode} within @param {string} selector */
const all = (within, selector) => [...within.querySelectorAll(selector)];
/** @param {Element} element */
const topOf = (element) => element.getBoundingClientRect().top;
/** @param {Element} row */
const isShown = (row) => row.getClientRects().length > 0 && !row.closest("details:not([open])");
/** @param {Element} row @param {number} column */
const numberOf = (row, column) => Number(row.children[column].textContent);

/** @param {boolean} forward */
function step(forward) {
  const changes = all(document, ".r:has(> .step)").filter(isShown);
  const current = changes.findIndex((row) => row.matches(":target") && topOf(row) >= 0 && topOf(row) < innerHeight);
  const below = changes.filter((row) => topOf(row) < (scrollY > 0 ? eye() : 0)).length;
  const next = changes[current < 0 ? below - Number(!forward) : current + (forward ? 1 : -1)];
  if (!next) return;
  location.replace("#" + next.id);
  next.scrollIntoView();
}

/** The row whose number in a column is nearest below `number`. @param {Element} file @param {number} column @param {number} number */
function rowAt(file, column, number) {
  const rows = all(file, ".r").filter((row) => numberOf(row, column) > 0 && numberOf(row, column) <= number);
  return rows.reduce((best, row) => (numberOf(row, column) > numberOf(best, column) ? row : best), rows[0]);
}

/** Shows the pane `to` at the text that `from` shows. The changes tell which old line is which new one. @param {Element} from @param {Element} to */
function switchPane(from, to) {
  const start = all(from, ".r").find((row) => isShown(row) && topOf(row) >= eye() / 2 && row.querySelector(":scope > i:not(:empty)"));
  const height = start && topOf(from) < 0 ? topOf(start) : null;
  location.hash = to.id;
  if (!start || height === null) return;
  const index = all(from, "section").indexOf(/** @type {Element} */ (start.closest("section")));
  const changes = all(/** @type {Element} */ (from.parentElement), ".changes section")[index];
  const column = (/** @type {Element} */ pane) => Number(pane.matches(".new"));
  let row = from.matches(".changes") ? start : rowAt(changes, column(from), numberOf(start, 0));
  if (row && !to.matches(".changes")) {
    const rows = all(changes, ".r");
    const numbered = rows.slice(rows.indexOf(row)).find((later) => numberOf(later, column(to)) > 0);
    row = rowAt(all(to, "section")[index], 0, numbered ? numberOf(numbered, column(to)) : Infinity);
  }
  if (!row) return;
  row.closest("details")?.setAttribute("open", "");
  scrollBy(0, topOf(row) - height);
}

/** Marks the section that is being read, and keeps it in sight. @param {Element} outline */
function follow(outline) {
  if (!outline.getClientRects().length || topOf(outline) > innerHeight || outline.getBoundingClientRect().bottom < 0) return;
  const links = /** @type {HTMLAnchorElement[]} */ (all(outline, "li a"));
  const current = links.findLast((link) => {
    const target = document.getElementById(link.hash.slice(1));
    return target && topOf(target.closest("details:not([open])") ?? target) <= eye() + 1;
  });
  if (current?.hasAttribute("aria-current")) return;
  outline.querySelector("[aria-current]")?.removeAttribute("aria-current");
  if (!current) return;
  current.setAttribute("aria-current", "location");
  const depth = topOf(current) - topOf(outline);
  if (depth < 0 || depth > outline.clientHeight - eye()) outline.scrollBy(0, depth - eye());
}

document.documentElement.classList.add("scripted");
addEventListener("click", (event) => {
  const link = event.target instanceof Element && event.target.closest("a");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  const [pane, target] = [link.closest(".pane"), document.getElementById(link.hash.slice(1))];
  if (link.matches(".step a")) step(!link.nextElementSibling);
  else if (pane && target?.matches(".pane")) switchPane(pane, target);
  else return target?.closest("details")?.setAttribute("open", "");
  event.preventDefault();
});
addEventListener("keydown", (event) => {
  if (["n", "p"].includes(event.key) && !(event.ctrlKey || event.metaKey || event.altKey)) step(event.key === "n");
});
addEventListener("scrollend", () => all(document, ".outline").forEach(follow));
