/** Which of some items, given in order of importance, fit on one line. If any do not, `sparePx` is kept free. */
export function fitting<Item>(items: Item[], widthOf: (item: Item) => number, linePx: number, sparePx: number): Item[] {
  if (items.reduce((sum, item) => sum + widthOf(item), 0) <= linePx) return items;
  let usedPx = sparePx;
  return items.filter((item, index) => (usedPx += widthOf(item)) <= linePx || index === 0);
}
