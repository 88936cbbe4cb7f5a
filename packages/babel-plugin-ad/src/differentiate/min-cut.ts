/** A flow network. Node 0 is the source and node 1 the sink. */
export class Network {
  /** The edges from each node are a chain, which ends in -1. */
  readonly #first = [-1, -1];
  readonly #next: number[] = [];
  readonly #heads: number[] = [];
  /** What each edge can still carry. An edge and its reverse are neighbours. */
  readonly #room: number[] = [];

  addNode(): number {
    return this.#first.push(-1) - 1;
  }

  addEdge(from: number, to: number, capacity: number): void {
    this.#link(from, to, capacity);
    this.#link(to, from, 0);
  }

  /** The sink's side of the minimum cut that is nearest to the sink, by Dinic's method. */
  sinkSide(): (node: number) => boolean {
    for (;;) {
      const distances = this.#distances();
      if (distances[0] < 0) return (node) => distances[node] >= 0;
      this.#saturate(distances);
    }
  }

  #link(from: number, to: number, room: number): void {
    this.#next.push(this.#first[from]);
    this.#first[from] = this.#heads.push(to) - 1;
    this.#room.push(room);
  }

  #distances(): number[] {
    const distances = this.#first.slice().fill(-1), queue = [1];
    distances[1] = 0;
    for (const node of queue) {
      for (let edge = this.#first[node]; edge >= 0; edge = this.#next[edge]) {
        const other = this.#heads[edge];
        if (distances[other] < 0 && this.#room[edge ^ 1] > 0) distances[queue[queue.push(other) - 1]] = distances[node] + 1;
      }
    }
    return distances;
  }

  #saturate(distances: number[]): void {
    const untried = this.#first.slice(), room = this.#room, heads = this.#heads, path: number[] = [];
    for (let node = 0; node > 0 || untried[0] >= 0; node = path.length ? heads[path[path.length - 1]] : 0) {
      const edge = untried[node];
      if (node === 1) this.#augment(path);
      else if (edge < 0) {
        const back = path.pop()!;
        untried[heads[back ^ 1]] = this.#next[back];
      } else if (room[edge] > 0 && distances[heads[edge]] === distances[node] - 1) path.push(edge);
      else untried[node] = this.#next[edge];
    }
  }

  /** Sends all that it can along `path`, and empties it. */
  #augment(path: number[]): void {
    const room = this.#room, amount = path.reduce((least, edge) => Math.min(least, room[edge]), Infinity);
    while (path.length) {
      const edge = path.pop()!;
      room[edge] -= amount;
      room[edge ^ 1] += amount;
    }
  }
}
