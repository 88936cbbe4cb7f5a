// The parts of the prelude that are written as they are for the sake of intervals.
import { expect, test } from 'vitest';
import { gradientCases } from '../support/cases.js';
import { compile } from '../support/project.js';

gradientCases({
  'a spread hypot': ['const f = (x) => Math.hypot(...x);', ['[0.3, -0.4]', '[3, 4, -12]']],
  'a sort whose comparator reads inputs': ['const f = (x) => x.slice().sort((a, b) => Math.abs(a - x[0]) - Math.abs(b - x[0]))[1] * x[0];', '[2, 7, 3]', { want: [3, 0, 2] }],
});

test('the slope of a spread hypot does not underflow, and has its own slope', async () => {
  const { slope, curvature } = await compile(`import { grad, hessian } from 'autodiff-runtime';
    const f = (x) => Math.hypot(...x);
    export const slope = grad(f), curvature = hessian(f);`);
  expect(slope([3, 1e200])[0] * 1e200).toBeCloseTo(3, 12);
  expect([...curvature([3, 4])[0]]).toEqual([16 / 125, -12 / 125].map((entry) => expect.closeTo(entry, 12)));
});
