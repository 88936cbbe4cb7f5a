/** The positions of a list's elements in sorted order. The engine's own sort finds them, so ties and odd comparators fall as they would. */
export function sortedOrder(list: List, compare: Value): List {
  if (compare === undefined) return $sortedPositions(list, $isTyped(list));
  // Shows the analysis that the comparator runs, and that the order depends on what it gives.
  if ($probe()) $sortedPositions([compare(list[0], list[0])], true);
  return $sortedPositions(list, compare);
}
