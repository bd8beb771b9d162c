/** A seeded source of random numbers. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = Math.imul(seed + 1, 0x9e3779b1);
  }

  /** 32 bits: a Weyl sequence through an avalanche mix. */
  private bits(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let z = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    z = Math.imul(z ^ (z >>> 15), 0x735a2d97);
    return (z ^ (z >>> 15)) >>> 0;
  }

  /** Uniform in (low, high), with all 53 bits random. */
  uniform(low = 0, high = 1): number {
    return low + (high - low) * (((this.bits() >>> 12) * 2 ** 32 + this.bits() + 0.5) / 2 ** 52);
  }

  /** An integer from `least` to `most`. */
  integer(least: number, most: number): number {
    return least + Math.floor(this.uniform() * (most - least + 1));
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.integer(0, items.length - 1)];
  }

  shuffled<Item>(items: readonly Item[]): Item[] {
    return items
      .map((item) => ({ item, key: this.uniform() }))
      .sort((a, b) => a.key - b.key)
      .map(({ item }) => item);
  }

  /** n numbers, uniform in (low, high). */
  vector(n: number, low = -1, high = 1): number[] {
    return Array.from({ length: Math.max(0, n) }, () => this.uniform(low, high));
  }

  /** An m×n array of rows, uniform in (low, high). */
  rows(m: number, n: number, low = -1, high = 1): number[][] {
    return Array.from({ length: m }, () => this.vector(n, low, high));
  }
}
