import { setDiagnostics, type Diagnostic } from '@codemirror/lint';
import { editor, listing, setText } from '../common/editor.ts';
import { element } from '../common/page.ts';
import { plot, samples } from '../common/plot.ts';
import { PRESETS } from './presets.ts';
import { run } from './runner.ts';
import type { Result } from './worker.ts';

const xs = samples(-4, 4), AT_ONE = xs.indexOf(1);
const chart = plot(element('#plot'), ['x', 'f', 'slope']);
const generated = listing(element('#generated'));
let timer: number | undefined, running = Promise.resolve();

const source = editor(element('#source'), () => {
  clearTimeout(timer);
  timer = window.setTimeout(() => { running = running.then(update); }, 250);
});

function underline({ place, messages }: Result): Diagnostic[] {
  if (!place) return [];
  const line = source.state.doc.line(place.line);
  return [{ from: Math.min(line.from + place.column, line.to), to: line.to, severity: 'error', message: messages.at(-1)!.split('\n')[0] }];
}

async function update(): Promise<void> {
  const { doc } = source.state, result = await run({ source: doc.toString(), xs });
  if (source.state.doc !== doc) return;
  const { curves, messages } = result, [value, slope] = curves?.map((curve) => curve[AT_ONE]?.toFixed(4) ?? 'not finite') ?? [];
  source.dispatch(setDiagnostics(source.state, underline(result)));
  setText(generated, result.generated ?? '');
  if (curves) chart.setData([xs, ...curves]);
  element('#plot').classList.toggle('stale', !curves);
  element('#diagnostics').textContent = messages.join('\n\n');
  element('#status').textContent = curves ? `f(1) = ${value}, slope(1) = ${slope}` : '';
}

const presets = element<HTMLSelectElement>('#presets');
presets.append(...Object.keys(PRESETS).map((name) => new Option(name)));
presets.onchange = () => setText(source, PRESETS[presets.value]);
setText(source, PRESETS[presets.value]);
