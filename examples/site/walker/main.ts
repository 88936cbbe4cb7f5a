import { listing } from '../common/editor.ts';
import { element } from '../common/page.ts';
import { plot } from '../common/plot.ts';
import { SPRINGS } from './body.ts';
import { play } from './scene.ts';
import { DT, STEPS } from './simulation.ts';
import source from './simulation.ts?raw';
import type { Progress } from './worker.ts';

const chart = plot(element('#plot'), ['iteration', 'loss'], { legend: { show: false }, cursor: { show: false } });
let worker: Worker | undefined, gait: Float64Array = new Float64Array(2 * SPRINGS.length);

function train(): void {
  const losses: number[] = [];
  worker?.terminate();
  worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  worker.onerror = ({ message }) => { element('#status').textContent = message ?? 'The worker did not load.'; };
  worker.onmessage = ({ data }: MessageEvent<Progress>) => {
    gait = data.gait;
    element('#distance').textContent = `${(-data.loss).toFixed(2)} m in ${STEPS * DT} s`;
    if (data.iteration % 20 === 0) play(() => gait);
    losses.push(data.loss);
    chart.setData([losses.map((_, i) => i + 1), losses]);
    chart.setScale('x', { min: 1, max: data.iterations });
    element<HTMLProgressElement>('#progress').value = data.iteration / data.iterations;
    element('#status').textContent = `iteration ${data.iteration} of ${data.iterations}`;
  };
}

element('#restart').onclick = train;
listing(element('#source'), source);
train();
play(() => gait);
