import { listing } from '../common/editor.ts';
import { clamp, draggable, element } from '../common/page.ts';
import { plot, samples } from '../common/plot.ts';
import { bestFit, curve, misfit, type Point } from './model.ts';
import source from './model.ts?raw';

const WIDTH = 10, HEIGHT = 2.5, GUESS = [1, 0.1, 1.4, 0];
const xs = samples(0, WIDTH), robust = element<HTMLInputElement>('#robust');

const points: Point[] = Array.from({ length: 18 }, (_, i) => {
  const x = 0.3 + 0.55 * i;
  return { x, y: curve([2.2, 0.22, 1.6, -0.5], x) + 0.12 * Math.sin(5 * i * i) };
});
const handles = points.map(() => Object.assign(document.createElement('div'), { className: 'point' }));

const chart = plot(element('#plot'), ['x', 'fit'], {
  scales: { x: { range: [0, WIDTH] }, y: { range: [-HEIGHT, HEIGHT] } },
  legend: { show: false },
  cursor: { show: false },
});

function fit(): void {
  let iterations = 0;
  const parameters = bestFit(GUESS, points, robust.checked, () => ++iterations < 500), value = misfit(parameters, points, robust.checked);
  chart.setData([xs, xs.map((x) => curve(parameters, x))]);
  points.forEach(({ x, y }, i) => Object.assign(handles[i].style, { left: `${100 * x / WIDTH}%`, top: `${50 - 50 * y / HEIGHT}%` }));
  element('#status').textContent = `frequency ${parameters[2].toFixed(3)}, misfit ${value.toFixed(4)}, ${iterations} iterations`;
}

handles.forEach((handle, i) => draggable(handle, `Point ${i + 1}`, (x, y) => {
  const { left, top } = chart.over.getBoundingClientRect();
  points[i] = { x: clamp(chart.posToVal(x - left, 'x'), 0, WIDTH), y: clamp(chart.posToVal(y - top, 'y'), -HEIGHT, HEIGHT) };
  fit();
}));

chart.over.append(...handles);
robust.onchange = fit;
listing(element('#source'), source);
fit();
