// An app that depends on the library, and what it must find. Its callback has a rule, which needs no plugin.
export const libraryApp = (library) => ({
  'package.json': '{ "type": "module", "dependencies": { "springs": "1.0.0" } }',
  'node_modules/springs/package.json': '{ "name": "springs", "version": "1.0.0", "type": "module", "exports": "./index.js", "peerDependencies": { "autodiff-runtime": "*" } }',
  'node_modules/springs/index.js': library,
  'main.js': `
    import { grad, gradInto, jacobian, jvp, vjp, withRule } from 'autodiff-runtime';
    import { compound, energy, force, products, round, setStiffness, Spring, twice } from 'springs';
    setStiffness(5);
    const x = [0, 1, 3], out = new Float64Array(3), input = { scale: 2, items: [3, 4] };
    const cube = withRule((y) => y ** 3, { partials: (y) => [3 * y * y] });
    gradInto(energy)(out, Float64Array.from(x));
    export const results = {
      grad: grad(energy)(x),
      force: force(x),
      gradInto: [...out],
      jvp: jvp(energy)([0, 0, 1], x),
      vjp: vjp(products)(input)[1]([1, 10]),
      jacobian: jacobian(products)(input).map((row) => [...row]),
      callback: grad(twice, { wrt: 1 })(cube, 2),
      checkpoint: grad(compound)(2, 10),
      method: grad(Spring.prototype.energy).call(new Spring(1), 4),
      rule: grad(round)(2.4),
    };`,
});

export const RESULTS = {
  grad: [-10, -10, 20],
  force: [-10, -10, 20],
  gradInto: [-10, -10, 20],
  jvp: [25, 20],
  vjp: { scale: 43, items: [2, 20] },
  jacobian: [[3, 2, 0], [4, 0, 2]],
  callback: 9 * 2 ** 8,
  checkpoint: 10 * 2 ** 9,
  method: 6,
  rule: 1,
};
