import { cpus } from 'node:os';

const figure = (value) => value.toLocaleString('en-US', { minimumSignificantDigits: 3, maximumSignificantDigits: 3 });

function inUnits(value, units) {
  const [size, unit] = units.findLast(([size]) => value >= size) ?? units[0];
  return `${figure(value / size)} ${unit}`;
}

export const times = (ratio) => `${figure(ratio)}×`;
export const duration = (milliseconds) => inUnits(milliseconds, [[1e-6, 'ns'], [1e-3, 'µs'], [1, 'ms'], [1e3, 's']]);
export const bytes = (count) => inUnits(count, [[1e3, 'kB'], [1e6, 'MB']]);

export const machine = () => `Node ${process.versions.node} on ${cpus()[0]?.model.trim() ?? 'an unknown processor'} (${process.platform}, ${process.arch})`;

/** A Markdown table, padded so that it also reads well in a terminal. */
export function table(header, rows) {
  const widths = header.map((title, i) => Math.max(title.length, ...rows.map((row) => row[i].length)));
  const line = (cells) => `| ${cells.map((cell, i) => (i === 0 ? cell.padEnd(widths[i]) : cell.padStart(widths[i]))).join(' | ')} |`;
  const rule = widths.map((width, i) => '-'.repeat(width - 1) + (i === 0 ? '-' : ':'));
  return [header, rule, ...rows].map(line).join('\n');
}
