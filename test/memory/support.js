/** Two snapshots make even a short loop replay its steps many times. */
export const CHECKPOINT = '/* @checkpoint snapshots=2 */';

const known = new Map();

/** T(l, c): the fewest untaped steps that reverse `steps` steps, from the recurrence that defines it. */
export function fewestAdvances(steps, snapshots) {
  if (steps <= 1) return 0;
  if (snapshots === 1) return (steps * (steps - 1)) / 2;
  const key = `${steps} ${snapshots}`;
  if (!known.has(key)) {
    const splitAt = (m) => m + fewestAdvances(steps - m, snapshots - 1) + fewestAdvances(m, snapshots);
    known.set(key, Math.min(...Array.from({ length: steps - 1 }, (_, i) => splitAt(i + 1))));
  }
  return known.get(key);
}

/** Calls `action`, and counts its calls of Math.cbrt. A counter in the program would not do, since replays leave out effects. */
export function cubeRootsIn(action) {
  const { cbrt } = Math;
  let calls = 0;
  Math.cbrt = (x) => (calls++, cbrt(x));
  try {
    action();
  } finally {
    Math.cbrt = cbrt;
  }
  return calls;
}
