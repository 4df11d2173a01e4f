// The built engine, as the text benchmarks use it.
import fs from 'node:fs';
import type { TextSearchParams } from '../../engine/indexes/search.ts';
import { searchText } from '../../engine/rpc/protocol/text.ts';
import { doctorReport, openWorkspace } from '../../engine/rpc/protocol/workspace.ts';
import type { TextSearchResult } from '../../engine/text/results.ts';
import { startEngine, type Engine } from '../support/engine.ts';
import { timed } from '../support/measure.ts';

/** The peers read every file, so we must too. */
const EVERY_FILE = { ignoredFolders: ['.git', '.vs'], textExclusions: [] };
export const ALL_HITS = 500_000;

export interface TextEngine extends Engine {
  /** From `workspace/open` until the text index was up to date. */
  openingMs: number;
  search(params: TextSearchParams): Promise<TextSearchResult>;
}

export async function withEngine<Result>(
  { home, root }: { home: string; root: string },
  work: (engine: TextEngine) => Promise<Result>,
): Promise<Result> {
  const engine = await startEngine(home);
  try {
    const search = (params: TextSearchParams): Promise<TextSearchResult> => engine.call(searchText, params);
    const openingMs = await timed(async () => {
      await engine.call(openWorkspace, { path: root, settings: EVERY_FILE });
      const { complete, warnings } = await search({ query: 'catch up', limit: 1, wait: true });
      if (!complete) throw new Error(warnings.join(' '));
    });
    return await work({ ...engine, openingMs, search });
  } finally {
    await engine.stop();
  }
}

/** The highest resident sizes so far, in MB. Only Linux tells. */
export async function peakMemory(engine: Engine): Promise<{ engine: number; helper: number } | undefined> {
  if (process.platform !== 'linux') return undefined;
  const peak = (pid: number | undefined): number =>
    Number(/VmHWM:\s*(\d+)/.exec(fs.readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]) / 1024;
  return { engine: peak(engine.pid), helper: peak((await engine.call(doctorReport)).usage.helperPid) };
}
