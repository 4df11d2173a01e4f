import { InvalidArgumentError } from 'commander';
import type { Mapping } from '../../text/placement.ts';

export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** An empty value adds nothing, which is how a list is cleared. */
export function repeatedMapping(value: string, earlier: Mapping[] = []): Mapping[] {
  const split = /^(.+?)=(.+)$/s.exec(value);
  if (!split && value !== '') throw new InvalidArgumentError('It must be STORED=LOCAL, as in C:\\checkout=D:\\src.');
  return split ? [...earlier, { from: split[1], to: split[2] }] : earlier;
}
