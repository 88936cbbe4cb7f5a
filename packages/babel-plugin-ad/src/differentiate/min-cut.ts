/** A flow network. Node 0 is the source and node 1 the sink. */
export class Network {
  readonly #edges: number[][] = [[], []];
  readonly #heads: number[] = [];
  /** What each edge can still carry. An edge and its reverse are neighbours. */
  readonly #room: number[] = [];

  addNode(): number {
    return this.#edges.push([]) - 1;
  }

  addEdge(from: number, to: number, capacity: number): void {
    this.#edges[from].push(this.#heads.length);
    this.#edges[to].push(this.#heads.length + 1);
    this.#heads.push(to, from);
    this.#room.push(capacity, 0);
  }

  /** The sink's side of the minimum cut that is nearest to the sink, by Dinic's method. */
  sinkSide(): (node: number) => boolean {
    for (;;) {
      const distances = this.#distances();
      if (distances[0] < 0) return (node) => distances[node] >= 0;
      this.#saturate(distances);
    }
  }

  #distances(): Int32Array {
    const distances = new Int32Array(this.#edges.length).fill(-1), queue = [1];
    distances[1] = 0;
    for (const node of queue) {
      for (const edge of this.#edges[node]) {
        const other = this.#heads[edge];
        if (distances[other] < 0 && this.#room[edge ^ 1] > 0) distances[queue[queue.push(other) - 1]] = distances[node] + 1;
      }
    }
    return distances;
  }

  #saturate(distances: Int32Array): void {
    const next = new Int32Array(this.#edges.length), room = this.#room;
    for (let path: number[] = [], node = 0; node > 0 || next[0] < this.#edges[0].length; node = path.length ? this.#heads[path.at(-1)!] : 0) {
      const edge = this.#edges[node][next[node]];
      if (node === 1) {
        const amount = path.reduce((least, step) => Math.min(least, room[step]), Infinity);
        for (const step of path) [room[step], room[step ^ 1]] = [room[step] - amount, room[step ^ 1] + amount];
        path = [];
      } else if (edge === undefined) next[this.#heads[path.pop()! ^ 1]]++;
      else if (room[edge] > 0 && distances[this.#heads[edge]] === distances[node] - 1) path.push(edge);
      else next[node]++;
    }
  }
}
