// Catches code without source changing an object that it was given through `stopGradient`.
import { refuse } from './errors.ts';
import { layoutOf } from './shapes/layout.ts';
import { isTyped } from './values.ts';

type Contents = [objects: unknown[], values: unknown[]];

const valuesUnder = (objects: unknown[]): unknown[] => layoutOf(objects, new Map()).flatMap(({ source, values }) => (isTyped(source) ? [...source] : values));

export const contentsOf = (objects: unknown[]): Contents => [objects, valuesUnder(objects)];

export function checkContents([objects, before]: Contents, site: string): void {
  const after = valuesUnder(objects);
  if (after.length !== before.length || after.some((value, i) => !Object.is(value, before[i]))) {
    refuse('constant-written', site, 'this call changed an object that went through stopGradient, whose other names would miss the change. Pass it a copy.');
  }
}
