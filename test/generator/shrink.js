import { reductions } from './reductions.js';
import { objection } from './screen.js';
import { format } from './syntax.js';

/** The smallest fit program found, within `limit` milliseconds, of which `stillFails` holds. */
export async function shrink(program, stillFails, limit = 60_000) {
  const deadline = Date.now() + limit, tried = new Set([JSON.stringify(program)]);
  const isNew = (candidate) => tried.size < tried.add(JSON.stringify(candidate)).size;
  let best = program, candidates = reductions(best);
  // After a success the search goes on from the same place: what came before has just failed, and mostly would again.
  for (let i = 0, failures = 0; failures < candidates.length && Date.now() < deadline; ) {
    const candidate = candidates[(i %= candidates.length)];
    const tidy = isNew(candidate) && !objection(candidate) && { ...candidate, source: format(candidate.source) };
    if (tidy && (await stillFails(tidy))) {
      best = tidy;
      candidates = reductions(best);
      failures = 0;
    } else {
      i++;
      failures++;
    }
  }
  return best;
}
