// Builds examples/<name>/main.js with the plugin, and runs it.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'vite';
import ad from 'vite-plugin-ad';

const examples = fileURLToPath(new URL('.', import.meta.url));
const names = readdirSync(examples).filter((name) => existsSync(join(examples, name, 'main.js')));
const name = process.argv[2];

if (!names.includes(name)) {
  console.error(`Usage: node examples/run.js <name>\nExamples: ${names.join(', ')}`);
  process.exit(1);
}

const root = join(examples, name);
await build({ root, configFile: false, logLevel: 'warn', plugins: [ad()], build: { ssr: 'main.js', sourcemap: true } });

process.setSourceMapsEnabled(true);
await import(pathToFileURL(join(root, 'dist', 'main.js')).href);
