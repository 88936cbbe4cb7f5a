// Set SCREENSHOTS to a folder to keep a picture of each page.
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { buildSite, describeInBrowser, eventually, serveSite, shows, withPage } from '../hosts/browser.js';

const root = fileURLToPath(new URL('../../examples/site', import.meta.url));

const numberIn = async (page, selector, pattern = /-?[\d.]+/) => Number(pattern.exec(await page.textContent(selector))?.at(-1));
const contains = (page, selector, text) => eventually(async () => expect(await page.textContent(selector)).toContain(text));

async function drag(page, label, right, down) {
  const handle = page.getByLabel(label, { exact: true }), { x, y, width, height } = await handle.boundingBox();
  await handle.hover();
  await page.mouse.down();
  await page.mouse.move(x + width / 2 + right, y + height / 2 + down, { steps: 5 });
  await page.mouse.up();
  const after = await handle.boundingBox();
  expect(Math.hypot(after.x - x - right, after.y - y - down)).toBeLessThan(3);
}

async function type(page, source) {
  await page.getByLabel('Source').click();
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.insertText(`import { grad } from 'autodiff-runtime';\n${source}\nexport const slope = grad(f);`);
}

describeInBrowser('the examples site', () => describe.each(['dev', 'preview'])('vite %s', (command) => {
  let site;
  beforeAll(async () => {
    if (command === 'preview') await buildSite(root);
    site = await serveSite(root, command, command === 'dev' ? ['--force'] : []);
  }, 300_000);
  afterAll(() => site?.stop());

  const visit = (path, use) => withPage(site.url + path, async (page, errors) => {
    await use(page, (name) => process.env.SCREENSHOTS && page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}-${command}.png`) }));
    expect(errors).toEqual([]);
    expect(site.log()).not.toContain('dependencies changed');
  }, { viewport: { width: 1360, height: 820 } });

  test('the front page leads to each example', () => visit('', async (page, screenshot) => {
    await screenshot('front');
    for (const title of await page.locator('.cards h2').allTextContents()) {
      await page.click(`nav >> text=${title}`);
      await shows(page, 'h1', title);
    }
  }));

  test('the playground compiles what is typed', () => visit('playground/', async (page, screenshot) => {
    const slope = [1, 3, 5, 7, 9, 11].reduce((sum, k) => sum - Math.sin(k) / k, 0);
    await contains(page, '#status', `slope(1) = ${slope.toFixed(4)}`);
    await screenshot('playground');
    for (const [preset, text] of [['Branches', 'slope(1) = 1.0000'], ['Arrays and closures', 'slope(1) = -1.8745'], ['A simulation', 'slope(1) = 0.6367']]) {
      await page.selectOption('#presets', preset);
      await contains(page, '#status', text);
    }

    await page.selectOption('#presets', 'Code that is refused');
    await contains(page, '#diagnostics', 'main.ts:5: ');
    expect(await page.locator('.cm-lintRange-error').first().textContent()).toContain('parseFloat');
    await screenshot('refused');
    await type(page, 'export const f = (x) => x *;');
    await contains(page, '#diagnostics', 'Unexpected token');
    await type(page, 'export const f = (x) => x * x * x;');
    await shows(page, '#status', 'f(1) = 1.0000, slope(1) = 3.0000');
    await shows(page, '#diagnostics', '');
    await contains(page, '#generated', 'autodiff-runtime/internal');
  }));

  test.runIf(command === 'preview')('the playground outlives an endless loop', () => visit('playground/', async (page) => {
    await type(page, 'for (;;);\nexport const f = (x) => x;');
    await contains(page, '#diagnostics', 'endless loop');
    await type(page, 'export const f = (x) => 7 * x;');
    await contains(page, '#status', 'slope(1) = 7.0000');
  }));

  test('the curve follows a dragged point', () => visit('fit/', async (page, screenshot) => {
    const misfit = () => numberIn(page, '#status', /misfit ([\d.]+)/), frequency = () => numberIn(page, '#status');
    await eventually(async () => expect(await frequency()).toBeCloseTo(1.6, 1));
    const before = await misfit();
    await drag(page, 'Point 12', 0, -150);
    expect(await misfit()).toBeGreaterThan(4 * before);
    await page.check('#robust');
    expect(await frequency()).toBeCloseTo(1.6, 1);
    await screenshot('fit');
  }));

  test('the arm reaches a dragged target', () => visit('arm/', async (page, screenshot) => {
    await eventually(async () => expect(await numberIn(page, '#status')).toBeLessThan(0.05));
    await screenshot('arm');
    await drag(page, 'Target', -90, 100);
    expect(await numberIn(page, '#status')).toBeLessThan(0.05);
  }));

  test('the walker learns in a worker', () => visit('walker/', async (page, screenshot) => {
    await shows(page, '#status', 'iteration 60 of 60');
    expect(await numberIn(page, '#distance')).toBeGreaterThan(1.5);
    await screenshot('walker');
  }));
}));
