// Chromium, and Vite's command line, for the tests that need a real page.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:net';
import { delimiter, join } from 'node:path';
import { packageFolder } from 'babel-plugin-ad/filter';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, vi } from 'vitest';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
const executablePath = process.env.CHROMIUM
  ?? process.env.PATH.split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name))).find(existsSync);

let browser;

/** As `describe`, but skipped, with a notice, on a machine with no browser. */
export function describeInBrowser(name, body) {
  if (!executablePath) process.stderr.write(`Skipped "${name}": no Chromium on PATH. Install it, or set CHROMIUM to its path.\n`);
  describe.runIf(executablePath)(name, () => {
    beforeAll(async () => { browser = await chromium.launch({ executablePath, args: ['--disable-quic'] }); }, 120_000);
    afterAll(() => browser?.close(), 60_000);
    body();
  });
}

/** Calls `use` with a page open at `url`, and with the list of its uncaught and logged errors. */
export async function withPage(url, use, options = {}) {
  const page = await browser.newPage(options), errors = [];
  try {
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    await page.goto(url, { timeout: 90_000 });
    return await use(page, errors);
  } finally {
    await page.close();
  }
}

export const eventually = (check, timeout = 60_000) => vi.waitFor(check, { timeout, interval: 100 });

export const shows = (page, selector, text) => eventually(async () => expect(await page.textContent(selector)).toBe(`${text}`));

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Starts the Vite that is installed for `root`, free of what Vitest puts in the environment. */
function startVite(root, args) {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(NODE_ENV|VITEST.*|TEST)$/.test(name)));
  const child = spawn(process.execPath, [join(packageFolder('vite', root), 'bin/vite.js'), ...args], { cwd: root, env });
  const vite = { child, log: '', exit: once(child, 'close') };
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => { vite.log += text; });
  return vite;
}

/** Runs `vite build`, and returns its log. */
export async function buildSite(root, args = []) {
  const vite = startVite(root, ['build', ...args]), [status] = await vite.exit;
  expect(status, vite.log).toBe(0);
  return vite.log;
}

/** Runs `vite dev` or `vite preview` until `stop` is called. */
export async function serveSite(root, command, args = []) {
  const port = await freePort(), url = `http://127.0.0.1:${port}/`;
  const vite = startVite(root, [command, '--host', '127.0.0.1', '--port', port, '--strictPort', ...args]);
  const stop = () => vite.child.kill() && vite.exit;
  try {
    await eventually(() => expect(vite.log).toContain('Local'));
  } catch (error) {
    await stop();
    throw error;
  }
  return { url, stop, log: () => vite.log };
}

/** Serves `root`, and calls `use` with its first page, that page's errors, and the site. */
export async function withSite(root, command, use) {
  const site = await serveSite(root, command);
  try {
    return await withPage(site.url, (page, errors) => use(page, errors, site));
  } finally {
    await site.stop();
  }
}
