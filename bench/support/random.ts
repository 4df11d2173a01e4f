export interface Random {
  /** From 0 up to 1. */
  next(): number;
  pick<Item>(items: readonly Item[]): Item;
}

/** The same numbers in every run. */
export function seeded(seed: number): Random {
  let state = seed;
  const next = (): number => (state = (state * 48_271) % 0x7fffffff) / 0x7fffffff;
  return { next, pick: (items) => items[Math.floor(next() * items.length)] };
}
