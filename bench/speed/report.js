import { PEERS } from '../peers/index.js';
import { duration, machine, table, times } from '../support/format.js';

export const CONTESTANTS = [
  { name: 'by hand', kind: 'hand' },
  { name: 'gradInto', kind: 'ours' },
  { name: 'grad', kind: 'ours' },
  ...PEERS.map(({ name }) => ({ name, kind: 'peer' })),
];

/** Sums up gradInto's time over that of `base`, or says nothing if there are no rows. */
function summary(rows, base, meaning) {
  if (rows.length === 0) return [];
  const ratios = rows.map(({ time }) => time.gradInto / time[base]), worst = Math.max(...ratios);
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  return [`- ${meaning}: ${times(mean)} as a geometric mean, and ${times(worst)} at worst (${rows[ratios.indexOf(worst)].name}).`];
}

function againstBestPeer({ name, time }) {
  const [best] = PEERS.map((peer) => peer.name).filter((peer) => peer in time).sort((a, b) => time[a] - time[b]);
  if (!best) return [];
  const lead = time[best] / time.grad;
  return [`- On ${name}, \`grad\` is ${lead >= 1 ? `${times(lead)} faster` : `${times(1 / lead)} slower`} than the fastest peer, ${best}.`];
}

/** The results as Markdown. Each row has a `name`, and a `time` in milliseconds for each contestant. */
export function report(rows) {
  const columns = CONTESTANTS.map(({ name }) => name).filter((name) => rows.some(({ time }) => name in time));
  const withHand = rows.filter(({ time }) => 'by hand' in time), withoutHand = rows.filter((row) => !withHand.includes(row));
  const cells = ({ name, time }) => [name, duration(time.function), ...columns.map((column) => (column in time ? times(time[column] / time.function) : ''))];
  return [
    `Each gradient's time is a multiple of the function's. Measured with ${machine()}.`,
    '',
    table(['workload', 'function', ...columns], [...withHand, ...withoutHand].map(cells)),
    '',
    ...summary(withHand, 'by hand', '`gradInto` over the hand-written adjoint'),
    ...summary(withoutHand, 'function', '`gradInto` over the function, where there is no hand-written adjoint'),
    ...rows.flatMap(againstBestPeer),
  ].join('\n');
}
