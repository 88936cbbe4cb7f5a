// Plays the simulation in real time, again and again.
import { COLOURS, element, setAttributes, svg } from '../common/page.ts';
import { POINTS, SPRINGS, SQUARES } from './body.ts';
import { DT, step, STEPS } from './simulation.ts';

/** How far the body's weight presses it into the soft ground. */
const SINKING = 0.09;

const scene = element<SVGSVGElement>('#scene');
svg(scene, 'rect', { x: -20, y: 0, width: 60, height: 1, fill: COLOURS.grid });
for (let metre = -5; metre <= 30; metre++) {
  svg(scene, 'line', { x1: metre, x2: metre, y1: 0, y2: 0.05, stroke: COLOURS.muted, 'stroke-width': 0.008 });
  svg(scene, 'text', { transform: `translate(${metre} 0.13) scale(0.005)`, 'font-size': 12, 'text-anchor': 'middle', fill: COLOURS.muted }).textContent = `${metre} m`;
}
const squares = SQUARES.map(() => svg(scene, 'polygon', { fill: `${COLOURS.primary}18` }));
const muscles = SPRINGS.map(() => svg(scene, 'line', { 'stroke-width': 0.014, 'stroke-linecap': 'round' }));

function draw(x: Float64Array): void {
  const height = (at: number): number => -x[at + 1] - SINKING;
  squares.forEach((square, i) => setAttributes(square, { points: SQUARES[i].map((at) => `${x[at]},${height(at)}`).join(' ') }));
  SPRINGS.forEach(({ a, b, length }, i) => {
    const isContracted = Math.hypot(x[b] - x[a], x[b + 1] - x[a + 1]) < 0.95 * length;
    setAttributes(muscles[i], { x1: x[a], y1: height(a), x2: x[b], y2: height(b), stroke: isContracted ? COLOURS.accent : COLOURS.primary });
  });
  const middle = x.reduce((sum, value, i) => (i % 2 ? sum : sum + value), 0) / (x.length / 2);
  setAttributes(scene, { viewBox: `${middle - 1.2} -0.8 2.4 1` });
}

let nextFrame = 0;

/** Starts from rest. Each time round uses the gait that `current` gives at its start. */
export function play(current: () => Float64Array): void {
  const gait = current(), x = Float64Array.from(POINTS), v = new Float64Array(x.length);
  let steps = 0, before = performance.now();
  cancelAnimationFrame(nextFrame);
  nextFrame = requestAnimationFrame(function frame(now) {
    // A hidden tab gets no frames, and must not catch up afterwards.
    const due = steps + Math.min(now - before, 50) / 1000 / DT;
    for (before = now; steps < due; steps++) step(x, v, gait, steps);
    draw(x);
    if (steps < STEPS) nextFrame = requestAnimationFrame(frame);
    else play(current);
  });
}
