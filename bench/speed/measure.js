// Each function here runs in a process of its own, and checks a gradient before it times it.
import { assertAgree, assertMatchesDifferences, mapNumbers } from '../support/agreement.js';
import { importFile } from '../support/app.js';
import { timeCalls } from '../support/timing.js';

/** Storage for a gradient, holding numbers that show if they are not overwritten. */
const storageLike = (x) => mapNumbers(x, () => 0.5);

function handGradient(byHand, args) {
  const out = storageLike(args[0]);
  byHand(out, ...args);
  return out;
}

export async function measureOurs(bundle) {
  const { f, at, byHand, gradient, gradientInto } = await importFile(bundle);
  const args = at(), found = gradient(...args), out = storageLike(args[0]);
  const contestants = { function: [f, args], gradInto: [gradientInto, [out, ...args]], grad: [gradient, args] };

  const check = () => {
    assertAgree('The value from gradInto', gradientInto(out, ...args), f(...args), 0);
    assertAgree('The gradient from gradInto', out, found, 1e-12);
  };
  check();
  if (byHand) {
    const expected = handGradient(byHand, args);
    assertAgree('The gradient from grad', found, expected, 1e-9);
    contestants['by hand'] = [byHand, [expected, ...args]];
  }
  const time = timeCalls(contestants);

  // Reused tapes and shadows could spoil only later calls.
  check();
  // This comes last because its copies of the input could give `f` more object shapes to handle.
  if (!byHand) assertMatchesDifferences('grad', found, f, args);
  return time;
}

export async function measurePeer({ name, module, tolerance }, workload) {
  const { gradients } = await import(`../peers/${module}`);
  const { at, byHand } = await import(`../workloads/${workload}.js`);
  const args = at(), gradient = await gradients[workload](...args);

  const check = () => assertAgree(`The gradient from ${name}`, gradient(...args), handGradient(byHand, args), tolerance);
  check();
  // Only the first argument varies: the set-up has seen the others.
  const { peer } = timeCalls({ peer: [gradient, [args[0]]] });
  check();
  return peer;
}
