// Checked by types.test.js, and never run.
import type { Options } from 'babel-plugin-ad';
import type { RollupOptions } from 'rollup';
import { defineConfig } from 'vite';
import ad from 'vite-plugin-ad';

defineConfig({ plugins: [ad(), ad({ follow: ['three'] as const, optimise: false })] });
export const forRollup: RollupOptions = { plugins: [ad()] };
export const forBabel: Options = { follow: ['src/math/**'] };

// @ts-expect-error -- `follow` is a list
ad({ follow: 'three' });
// @ts-expect-error -- there is no such option
ad({ optimize: false });
