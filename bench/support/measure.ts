/** One row of the results. With a peer, both figures are from the same run, and lower is better. */
export interface Measure {
  name: string;
  ours: number;
  unit: string;
  peer?: number;
  peerName?: string;
}

export function quantile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))];
}

export const median = (values: readonly number[]): number => quantile(values, 0.5);

/** In milliseconds. */
export async function timed(work: () => unknown): Promise<number> {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

export async function timeEach<Item>(items: readonly Item[], work: (item: Item) => unknown): Promise<number[]> {
  const times: number[] = [];
  for (const item of items) times.push(await timed(() => work(item)));
  return times;
}

export function figure(value: number): string {
  return value.toLocaleString('en-US', value >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 });
}

export function describe({ name, ours, unit, peer, peerName }: Measure): string {
  const ourPart = `${name.padEnd(58)} ${`${figure(ours)} ${unit}`.padStart(12)}`;
  return peer === undefined ? ourPart : `${ourPart}   ${peerName}: ${figure(peer)} ${unit}, ${figure(peer / ours)}×`;
}
