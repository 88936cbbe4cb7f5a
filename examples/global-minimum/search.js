// Branch and bound: a box is dropped once its lower bound is above a value that the function is known to reach.

function halves({ lower, upper }) {
  const widths = lower.map((low, i) => upper[i] - low), axis = widths.indexOf(Math.max(...widths)), middle = lower[axis] + widths[axis] / 2;
  return [{ lower, upper: upper.with(axis, middle) }, { lower: lower.with(axis, middle), upper }];
}

/** What `bounds` gives, or undefined where the box is too wide to decide a branch. */
function attempt(bounds, lower, upper) {
  try {
    return bounds(lower, upper);
  } catch (error) {
    if (error.code !== 'undecided-branch') throw error;
    return undefined;
  }
}

/**
 * Bounds the least value of a function over a box, given its `enclose`. The function must have no jump, and no kink where two branches meet.
 * Also returns boxes no wider than `tolerance` that hold every point where that value is taken, and how many boxes it tried.
 */
export function globalMinimum(bounds, lower, upper, tolerance) {
  let best = Infinity, tried = 0, open = [{ lower, upper }];
  const small = [], mayHoldBest = ({ low }) => low <= best;

  function assess(box) {
    const found = attempt(bounds, box.lower, box.upper), centre = box.lower.map((low, i) => (low + box.upper[i]) / 2);
    tried++;
    if (!found) return { ...box, low: -Infinity };
    // Where a slope keeps its sign, the box's lowest points are on one face. The box beyond has those too, unless the domain ends there.
    const [lows, highs] = found.gradient, slopesOut = (_, i) => (lows[i] > 0 && box.lower[i] > lower[i]) || (highs[i] < 0 && box.upper[i] < upper[i]);
    const reached = attempt(bounds, centre, centre)?.value[1];
    if (reached < best) best = reached;
    return { ...box, low: lower.some(slopesOut) ? NaN : found.value[0] };
  }

  while (open.length) {
    const kept = open.map(assess).filter(mayHoldBest);
    open = [];
    for (const box of kept) {
      if (box.lower.every((low, i) => box.upper[i] - low <= tolerance)) small.push(box);
      else open.push(...halves(box));
    }
  }
  const boxes = small.filter(mayHoldBest);
  return { value: [Math.min(...boxes.map(({ low }) => low)), best], boxes, tried };
}
