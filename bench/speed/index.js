import { readdirSync } from 'node:fs';
import { PEERS, PEER_WORKLOADS } from '../peers/index.js';
import { installPeers } from '../peers/install.js';
import { bundleWorkload, withApp } from '../support/app.js';
import { isolated } from '../support/isolate.js';
import { measureEach } from '../support/rows.js';
import { publish } from './publish.js';
import { report } from './report.js';

const MEASURE = new URL('measure.js', import.meta.url);

const workloads = readdirSync(new URL('../workloads', import.meta.url)).filter((file) => file.endsWith('.js') && file !== 'inputs.js');
export const NAMES = [...new Set([...PEER_WORKLOADS, ...workloads.map((file) => file.slice(0, -3))])];

export async function run(names, { peers, write }) {
  const peersOn = (name) => (peers && PEER_WORKLOADS.includes(name) ? PEERS : []);
  if (names.flatMap(peersOn).length > 0) installPeers();

  const rows = await withApp((root) => measureEach(names, async (name) => {
    const time = await isolated(MEASURE, 'measureOurs', await bundleWorkload(root, name));
    for (const peer of peersOn(name)) time[peer.name] = await isolated(MEASURE, 'measurePeer', peer, name);
    return { time };
  }));

  if (rows.length > 0) console.log(`\n${report(rows)}`);
  if (!write) return;
  if (rows.length < names.length) throw new Error('A workload failed, so the docs are unchanged.');
  await publish(rows);
}
