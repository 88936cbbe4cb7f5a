// Published packages, untouched and untagged. The oracle is differences of the package itself, outside the bundle.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'vite';
import ad from 'vite-plugin-ad';
import { beforeAll, describe, expect, test } from 'vitest';
import { errorOf, IMPORTS } from '../support/cases.js';
import { judge } from '../support/oracle.js';
import { importFile, plain, withProject } from '../support/project.js';

/** For each package: its imports, a name that the cases do not use, and cases of `[f, arguments]`, differentiated by all of them. */
const PACKAGES = {
  'gl-matrix': [`import { glMatrix, mat4, quat, vec3 } from 'gl-matrix'; glMatrix.setMatrixArrayType(Array);`, 'perspectiveFromFieldOfView', {
    'a jointed arm': [`(angles, target) => {
      const m = mat4.create();
      for (const a of angles) mat4.translate(m, mat4.rotate(m, m, a, [0.2, 1, 0.5]), [1, 0, 0]);
      return vec3.squaredDistance(vec3.transformMat4(vec3.create(), [0, 0, 0], mat4.invert(m, m)), target);
    }`, '[0.3, -0.5, 0.9], [1, 1, 0]'],
    'slerp': ['(q, t) => vec3.transformQuat([], [1, 2, 3], quat.slerp([], quat.normalize([], q), quat.setAxisAngle([], [0, 0, 1], 1.1), t))[0]', '[0.1, 0.4, -0.2, 0.9], 0.35'],
  }],
  'three': [`import { Euler, Matrix4, Quaternion, Triangle, Vector3 } from 'three';`, 'class WebGLRenderer', {
    'module scratch vectors': [`(p, angle) => p.clone().applyAxisAngle(new Vector3(0, 1, 0), angle).projectOnPlane(new Vector3(1, 1, 0).normalize()).distanceTo(new Vector3(1, 2, 3))`,
      'new Vector3(0.5, -1, 2), 0.6'],
    'a composed transform': [`(a, p) => new Vector3(1, 2, 3).applyMatrix4(new Matrix4().compose(p, new Quaternion().setFromEuler(new Euler(a[0], a[1], a[2])), new Vector3(1, 2, 1)).invert()).y`,
      '[0.2, -0.4, 0.9], new Vector3(0.5, -1, 2)'],
    'the area of a triangle': ['(t) => t.getArea()', 'new Triangle(new Vector3(0, 0.1, 0), new Vector3(1, 0.2, 0.3), new Vector3(0.4, 1, -0.5))'],
  }],
  'simple-statistics': [`import { linearRegression, linearRegressionLine, sampleCorrelation, standardDeviation } from 'simple-statistics';`, 'function ckmeans', {
    'correlation': ['(x, y) => sampleCorrelation(x, y) * standardDeviation(x)', '[1, 2.5, 2, 4.2], [2, 1, 4, 5]'],
    'a fitted line': ['(points, t) => linearRegressionLine(linearRegression(points))(t)', '[[0, 1], [1, 2.5], [2, 2.8]], 1.7'],
  }],
  'd3-polygon': [`import { polygonArea, polygonCentroid, polygonHull, polygonLength } from 'd3-polygon';`, 'inside = !inside', {
    'roundness': ['(p) => polygonLength(p) ** 2 / polygonArea(p)', '[[0, 0], [0.2, 1.1], [1.3, 1.4], [1.1, -0.2]]'],
    'the centroid of a hull': ['(p) => polygonCentroid(polygonHull(p))[0]', '[[0, 0], [0.2, 1.1], [0.6, 0.5], [1.3, 1.4], [1.1, -0.2]]'],
  }],
};

const bundle = (source, follow) => withProject({ 'main.js': source + IMPORTS }, async (root) => {
  await build({
    root, configFile: false, logLevel: 'silent', plugins: [ad({ follow })],
    build: { lib: { entry: join(root, 'main.js'), formats: ['es'] }, minify: false, rollupOptions: { output: { entryFileNames: 'bundle.js' } } },
  });
  const file = join(root, 'dist/bundle.js');
  return { text: readFileSync(file, 'utf8'), ...(await importFile(file)) };
});

const wrtOf = (f) => /\((.*?)\)/.exec(f)[1].split(',').map((_, i) => i);

function program(imports, cases, withOperators) {
  const entries = Object.values(cases).map(([f, at], i) => {
    const operators = ['valueAndGrad', 'jvp'].map((name) => `${name}: ${name}(f${i}, { wrt: [${wrtOf(f)}] })`);
    return [`const f${i} = ${f};`, `{ f: f${i}, at: () => [${at}], ${withOperators ? operators : ''} }`];
  });
  return `${imports}\n${entries.map(([declaration]) => declaration).join('\n')}\nexport const subjects = [${entries.map(([, subject]) => subject)}];`;
}

describe.each(Object.entries(PACKAGES))('%s', (name, [imports, unused, cases]) => {
  let built, reference;
  beforeAll(async () => {
    built = await bundle(program(imports, cases, true), [name]);
    reference = await plain(program(imports, cases, false));
  }, 120_000);

  test.each(Object.keys(cases).map((label, i) => [label, i]))('%s', (label, i) => {
    judge(built.subjects[i], built.subjects[i], reference.subjects[i], { wrt: wrtOf(cases[label][0]), label });
  });

  test('leaves what is not used out of the bundle', () => expect(built.text.includes(unused)).toBe(false));
});

test('a package with private state asks to be followed', async () => {
  const source = `import { Vector3 } from 'three'; export const slope = grad((x) => new Vector3(x * x, 1, 2).projectOnPlane(new Vector3(0, 1, 0)).x)(1);`;
  expect((await errorOf(() => bundle(source, []))).message).toMatch(/private to .*three.*follow.*\[closed-module\]/);
});
