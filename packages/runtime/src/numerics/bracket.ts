// A change of sign in one equation of one unknown.

export class Bracket {
  private negative = NaN;
  private positive = NaN;

  get isClosed(): boolean {
    return !Number.isNaN(this.negative - this.positive);
  }

  excludes(x: number): boolean {
    return x < Math.min(this.negative, this.positive) || x > Math.max(this.negative, this.positive);
  }

  record(x: number, value: number): void {
    if (this.excludes(x)) return;
    if (value < 0) this.negative = x;
    if (value > 0) this.positive = x;
  }

  /** Looks ever further to both sides of `x` for the other sign. */
  widen(f: (x: number) => number, x: number): void {
    const value = f(x);
    for (let reach = (Math.abs(x) || 1) / 1024; reach < 1e15 * Math.max(1, Math.abs(x)) && !this.isClosed; reach *= 2) {
      for (const trial of [x + reach, x - reach]) {
        const found = this.isClosed ? NaN : f(trial);
        if (Math.sign(found) !== -Math.sign(value)) continue;
        this.record(x, value);
        this.record(trial, found);
      }
    }
  }

  /** Bisects down to neighbouring numbers, and forgets them: the sign may have changed at a pole or a jump. */
  collapse(f: (x: number) => number): number {
    let { negative, positive } = this;
    this.negative = this.positive = NaN;
    for (;;) {
      const middle = Math.sign(negative) * Math.sign(positive) < 0 ? 0 : negative / 2 + positive / 2;
      if (middle === negative || middle === positive) return -f(negative) < f(positive) ? negative : positive;
      const value = f(middle);
      if (value < 0) negative = middle;
      else if (value === 0) return middle;
      else positive = middle;
    }
  }
}
