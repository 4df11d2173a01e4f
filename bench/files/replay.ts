// Ranking quality on any git checkout: a simulated typist goes to each file that its busiest author changed, in order.
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { recordHistory, searchFiles } from '../../engine/rpc/protocol/files.ts';
import { openWorkspace } from '../../engine/rpc/protocol/workspace.ts';
import { startEngine, type Engine } from '../support/engine.ts';
import type { Measure } from '../support/measure.ts';
import { layOut } from '../support/trees.ts';
import { typedFor } from './typist.ts';

const ROWS_SEEN = 10;
const KEYS_WHEN_MISSED = 30;
const MAX_OPENS = 300;
/** A larger commit was made by a tool, not by opening each file. */
const MAX_FILES_IN_COMMIT = 15;

function readCheckout(checkout: string): { paths: string[]; opens: string[] } {
  const git = (...args: string[]): string =>
    execFileSync('git', ['-C', checkout, '-c', 'core.quotePath=false', ...args], {
      encoding: 'utf8',
      maxBuffer: 1 << 30,
    });
  const paths = git('ls-files', '-z').split('\0').filter(Boolean);
  const present = new Set(paths);
  const byAuthor = new Map<string, string[]>();
  for (const commit of git(
    'log',
    '-5000',
    '--reverse',
    '--no-merges',
    '--relative',
    '--name-only',
    '--format=%x00%aE',
  ).split('\0')) {
    const [author, ...files] = commit.split('\n').filter(Boolean);
    if (files.length > MAX_FILES_IN_COMMIT) continue;
    byAuthor.set(author, (byAuthor.get(author) ?? []).concat(files.filter((file) => present.has(file))));
  }
  const [opens = []] = [...byAuthor.values()].sort((a, b) => b.length - a.length);
  if (opens.length === 0)
    throw new Error(`${checkout} has no commit of ${MAX_FILES_IN_COMMIT} files or fewer to replay.`);
  return { paths, opens: opens.slice(-MAX_OPENS) };
}

/** The letters and Down presses of a typist who stops at the best moment. */
async function reach(
  engine: Engine,
  file: string,
  typed: string,
  activeFile?: string,
): Promise<{ keys: number; query: string }> {
  let best = { keys: KEYS_WHEN_MISSED, query: typed };
  for (let letters = 0; letters <= typed.length && letters < best.keys; letters++) {
    const query = typed.slice(0, letters);
    const { items } = await engine.call(searchFiles, { query, limit: ROWS_SEEN, activeFile, wait: true });
    const downs = items.findIndex((item) => item.relativePath === file);
    if (downs >= 0 && letters + downs < best.keys) best = { keys: letters + downs, query };
  }
  return best;
}

export async function benchReplay(checkout: string): Promise<Measure[]> {
  const { paths, opens } = readCheckout(checkout);
  const root = layOut(paths);
  const engine = await startEngine();
  // Only tracked files were laid out, so none is to be ignored.
  await engine.call(openWorkspace, { path: root, settings: { ignoredFolders: ['.vs'] } });
  const measures: Measure[] = [];
  for (const label of ['no history', 'with history']) {
    const counts: number[] = [];
    let activeFile: string | undefined;
    for (const [turn, file] of opens.entries()) {
      const { keys, query } = await reach(engine, file, typedFor(file, turn), activeFile);
      counts.push(keys);
      if (label === 'with history')
        await engine.call(recordHistory, { path: (activeFile = path.join(root, file)), query });
    }
    const missed = counts.filter((keys) => keys === KEYS_WHEN_MISSED).length;
    measures.push(
      {
        name: `Keys to reach a file, ${label} (${opens.length} opens)`,
        ours: counts.reduce((a, b) => a + b) / counts.length,
        unit: 'keys',
      },
      { name: `Files missed, ${label}`, ours: (100 * missed) / counts.length, unit: '%' },
    );
  }
  await engine.stop();
  return measures;
}
