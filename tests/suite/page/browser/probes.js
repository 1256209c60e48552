// What the tests ask about the page that a browser shows.
var probes = {
  /** The changed rows and marks, and the share of the height of each that has been on the screen. @type {Map<Element, number>} */
  seen: new Map(),

  /** @param {string} selector @returns {Element[]} */
  displayed: (selector) => [...document.querySelectorAll(selector)].filter((element) => element.checkVisibility()),

  /** Whether the bars leave some of an element in sight. @param {Element} element */
  isInSight(element) {
    const box = element.getBoundingClientRect();
    return element.checkVisibility() && box.bottom > 40 && box.top < innerHeight - 10;
  },

  /** The changes that have not been on the screen from top to bottom. */
  unseen: () =>
    probes.displayed(".pane :is(.added, .removed, .stub, .head, del, ins)").filter((change) => (probes.seen.get(change) ?? 0) < 1),

  /** Notes what is on the screen. Returns how many changes are still unseen. */
  look() {
    for (const change of probes.unseen()) {
      const box = change.getBoundingClientRect();
      const seen = probes.seen.get(change) ?? 0;
      const [from, to] = [40, innerHeight].map((edge) => (edge - box.top) / Math.max(box.height, 1));
      if (from <= seen) probes.seen.set(change, Math.max(seen, to));
    }
    return probes.unseen().length;
  },

  /** The text of the rows in sight. */
  passage: () => probes.displayed(".r").filter(probes.isInSight).map((row) => row.textContent).join("\n"),

  /** Follows every link of the page, and returns those whose target did not come into sight. */
  brokenLinks() {
    const links = [...document.querySelectorAll("a[href]:not(.step a, .switches a, .closer)")];
    const lands = (/** @type {Element} */ link) => {
      link.dispatchEvent(new MouseEvent("click", { bubbles: true, cancelable: true }));
      const target = document.getElementById(link.getAttribute("href")?.slice(1) ?? "");
      return target && probes.isInSight(target.closest(".r") ?? target);
    };
    return links.filter((link) => !lands(link)).map((link) => link.outerHTML);
  },
};
