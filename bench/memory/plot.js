import { bytes, times } from '../support/format.js';

const WIDTH = 760, HEIGHT = 360, LEFT = 60, RIGHT = 720, TOP = 30, BOTTOM = 300, GRID_STEP = 5;

const text = (x, y, content, attributes = '') => `<text x="${x}" y="${y}" ${attributes}>${content}</text>`;

/** An SVG of the time of `{ snapshots, ratio, memory }` points, which are in order of `snapshots`. */
export function drawPlot(points) {
  const first = points[0].snapshots, last = points.at(-1).snapshots, most = GRID_STEP * Math.ceil(Math.max(...points.map(({ ratio }) => ratio)) / GRID_STEP);
  const x = (snapshots) => Math.round(LEFT + 30 + ((RIGHT - LEFT - 60) * Math.log(snapshots / first)) / Math.log(last / first));
  const y = (ratio) => Math.round(BOTTOM - ((BOTTOM - TOP) * ratio) / most);
  const levels = Array.from({ length: most / GRID_STEP + 1 }, (_, i) => GRID_STEP * i);
  // Its own background keeps the plot readable on a dark page.
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}" viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" font-family="system-ui, sans-serif" font-size="12" text-anchor="middle" fill="#1f2328">`,
    '<title>Time of a gradient against the number of snapshots</title>',
    '<rect width="100%" height="100%" fill="white"/>',
    ...levels.map((level) => `<path d="M${LEFT} ${y(level)}H${RIGHT}" stroke="#d0d7de"/>${text(LEFT - 8, y(level) + 4, `${level}×`, 'text-anchor="end"')}`),
    `<polyline points="${points.map(({ snapshots, ratio }) => `${x(snapshots)},${y(ratio)}`).join(' ')}" fill="none" stroke="#0969da" stroke-width="2"/>`,
    ...points.map(({ snapshots, ratio, memory }) => [
      `<circle cx="${x(snapshots)}" cy="${y(ratio)}" r="4" fill="#0969da"/>`,
      text(x(snapshots) + 4, y(ratio) - 9, times(ratio), 'text-anchor="start"'),
      text(x(snapshots), BOTTOM + 18, snapshots),
      text(x(snapshots), BOTTOM + 33, bytes(memory), 'fill="#59636e"'),
    ].join('')),
    text(LEFT, TOP - 14, 'Gradient time ÷ function time', 'text-anchor="start"'),
    text((LEFT + RIGHT) / 2, HEIGHT - 8, 'Snapshots (log scale), and extra peak memory'),
    '</svg>\n',
  ].join('\n');
}
