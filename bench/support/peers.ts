// The programs that we measure against. None is a dependency: a benchmark runs those that it finds.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import path from 'node:path';

type Outcome<Value> = { ok: true; value: Value } | { ok: false; error: string };

export interface FffFinder {
  waitForScan(timeoutMs: number): Promise<unknown>;
  fileSearch(query: string, options: { pageSize: number }): Outcome<{ items: { relativePath: string }[] }>;
  destroy(): void;
}

export interface Fff<Finder = FffFinder> {
  FileFinder: { create(options: { basePath: string } & Record<string, unknown>): Outcome<Finder> };
}

/** From this project's node_modules (`npm install --no-save @ff-labs/fff-node`), or from under $SHIFTFIND_PEERS. */
export function loadFff<Finder = FffFinder>(): Fff<Finder> | undefined {
  try {
    return createRequire(path.resolve(process.env.SHIFTFIND_PEERS ?? '.', 'package.json'))(
      '@ff-labs/fff-node',
    ) as Fff<Finder>;
  } catch {
    return undefined;
  }
}

export function valueOf<Value>(outcome: Outcome<Value>): Value {
  if (!outcome.ok) throw new Error(`fff failed: ${outcome.error}`);
  return outcome.value;
}

export function isInstalled(program: string): boolean {
  return spawnSync(program, ['--help']).error === undefined;
}
