import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { viteBuild, withServer } from '../hosts/support.js';
import { importFile, withProject } from '../support/project.js';
import { libraryApp, RESULTS } from './library/app.js';
import { buildLibrary } from './library/build.js';

const folder = new URL('library/', import.meta.url);
const kept = Object.fromEntries(readdirSync(folder).filter((name) => name.startsWith('format-')).map((name) => [name, readFileSync(new URL(name, folder), 'utf8')]));
const built = await buildLibrary();

/** The user's own function, which calls the library's. At [1, 2] it is 3(y² − x²)² + (x² − 3)² + (y²)⁴. */
const caller = `
  import { grad } from 'autodiff-runtime';
  import { energy, round, setStiffness, Spring, squareInPlace, twice } from 'springs';
  const spring = new Spring(3);
  /* @differentiable */
  const square = (z) => z * z;
  /* @differentiable */
  function total([x, y]) {
    const squares = [x, y];
    squareInPlace(squares);
    return energy(squares) + spring.energy(squares[0]) + twice(square, round(y) * y);
  }
  setStiffness(3);
  export const gradient = grad(total)([1, 2]);`;

const withoutPlugin = (library) => withProject(libraryApp(library), (root) => importFile(join(root, 'main.js')));
const withPlugin = (files) => withProject(files, async (root) => importFile(await viteBuild(root, { build: { minify: true } })));

describe.each(Object.entries({ 'built now': built, 'built now and minified': await buildLibrary({ minify: true }), ...kept }))('a library, %s,', (_, library) => {
  test('gives derivatives to an app with no plugin', async () => expect((await withoutPlugin(library)).results).toEqual(RESULTS));

  test('gives them in a build with the plugin', async () => expect((await withPlugin(libraryApp(library))).results).toEqual(RESULTS));

  test('gives them in the dev server', () => withProject(libraryApp(library), (root) => withServer(root, {}, async (server) => {
    expect((await server.ssrLoadModule('/main.js')).results).toEqual(RESULTS);
  })));

  test("passes them on to the app's own function", async () => {
    expect((await withPlugin({ ...libraryApp(library), 'main.js': caller })).gradient).toEqual([-36 - 8, 72 + 8 * 2 ** 7]);
  });
});

test("a library's function may be given an untagged closure", async () => {
  const main = `
    import { grad } from 'autodiff-runtime';
    import { twice } from 'springs';
    export const slope = grad((y) => twice((z) => z * y, y))(2);`;
  expect((await withPlugin({ ...libraryApp(built), 'main.js': main })).slope).toBe(12);
});

test('a library may have its own copy of the runtime', () => withProject(libraryApp(built), async (root) => {
  for (const part of ['package.json', 'dist']) {
    cpSync(new URL(`../../packages/runtime/${part}`, import.meta.url), join(root, 'node_modules/springs/node_modules/autodiff-runtime', part), { recursive: true });
  }
  expect((await importFile(join(root, 'main.js'))).results).toEqual(RESULTS);
}));

test('the present format has a kept copy, which scripts/fixture.js makes', () => {
  expect(Object.keys(kept)).toContain(`format-${/\bformat: (\d+)/.exec(built)[1]}.js`);
});

test('an unknown format is a clear error, with or without the plugin', async () => {
  const future = built.replace(/\bformat: \d+/g, 'format: 999');
  await expect(withoutPlugin(future)).rejects.toThrow(/format 999.*Upgrade autodiff-runtime/);
  await expect(withPlugin({ ...libraryApp(future), 'main.js': caller })).rejects.toThrow(/format 999.*Upgrade autodiff-runtime/);
});
