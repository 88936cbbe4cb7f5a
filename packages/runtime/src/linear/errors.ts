// The errors of linear algebra. They are returned, so that compiled code can throw them where the call stood.
import { refusal } from '../errors.ts';
import { describe } from '../values.ts';

const mismatch = (site: string, message: string): Error => refusal('shape-mismatch', site, message);

export const notVector = (site: string, name: string, value: unknown): Error =>
  mismatch(site, `${name} must be a vector, but is ${describe(value)}. Pass a plain or typed array of numbers.`);

export const nestedVector = (site: string, name: string, rows: number, columns: number): Error =>
  mismatch(site, `${name} must be a vector, but is a ${rows}×${columns} matrix. Pass one row or column at a time, as an array of numbers.`);

export const notMatrix = (site: string, name: string, value: unknown): Error =>
  mismatch(site, `${name} must be a matrix, but is ${describe(value)}. Pass an array of rows, each a plain or typed array.`);

export const notRow = (site: string, name: string, index: number, value: unknown): Error =>
  mismatch(site, `${name} must be a matrix, but row ${index} is ${describe(value)}. Pass an array of rows, each a plain or typed array.`);

export const ragged = (site: string, name: string, index: number, length: number, expected: number): Error =>
  mismatch(site, `${name} is ragged: row ${index} has length ${length}, and row 0 has length ${expected}. Give all rows one length.`);

export const unequalLengths = (site: string, x: number, y: number): Error =>
  mismatch(site, `x has length ${x} and y has length ${y}. Pass vectors of one length.`);

export const wrongVectorLength = (site: string, rows: number, columns: number, length: number): Error =>
  mismatch(site, `A is ${rows}×${columns} and x has length ${length}. Give x one entry for each column of A.`);

export const wrongRowCount = (site: string, m: number, k: number, rows: number, n: number): Error =>
  mismatch(site, `A is ${m}×${k} and B is ${rows}×${n}. Give B one row for each column of A.`);

export const notSquare = (site: string, rows: number, columns: number, length: number): Error =>
  mismatch(site, `A is ${rows}×${columns} and b has length ${length}. Pass a square matrix, with one row for each entry of b.`);

export const singularMatrix = (site: string, n: number): Error =>
  refusal('singular-matrix', site, `the ${n}×${n} matrix is singular to working precision, so there is no unique solution. `
    + 'Look for equations that depend on each other, or add a small multiple of the identity.');
