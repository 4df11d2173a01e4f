// Text search beside its peers. Ours is timed as a JSON-RPC round trip, and no engine is asked a query twice.
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { searchFiles } from '../../engine/rpc/protocol/files.ts';
import { showIndex } from '../../engine/rpc/protocol/indexes.ts';
import { refreshText, textStatus } from '../../engine/rpc/protocol/text.ts';
import { median, quantile, timed, timeEach, type Measure } from '../support/measure.ts';
import { isInstalled } from '../support/peers.ts';
import { seeded } from '../support/random.ts';
import { scratch } from '../support/trees.ts';
import { compareWithRipgrep } from './agreement.ts';
import { draw, filesUnder, IDENTIFIER, makeTree, PHRASE } from './corpus.ts';
import { ALL_HITS, withEngine } from './engine.ts';
import { cindex, ripgrep, startFff } from './peers.ts';

interface Run {
  tree: string;
  files: string[];
  /** The workspace: a scratch folder with a link to the tree, so that nothing is written into that. */
  root: string;
  home: string;
  small: boolean;
}

const KEYSTROKE_GAP_MS = 30;
/** An engine that has just opened a tree goes on to store its file list and to merge segments. */
const SETTLING_MS = 4000;

/** A system may drop what has not been read for a while, and every figure is for a warm cache. Returns the bytes read. */
function warmCache(files: string[]): number {
  return files.reduce((sum, file) => sum + fs.readFileSync(file).length, 0);
}

async function benchBuild(run: Run): Promise<Measure[]> {
  const textBytes = warmCache(run.files);
  const rows = await withEngine(run, async (engine): Promise<Measure[]> => {
    const { sizeBytes } = await engine.call(showIndex);
    return [
      { name: 'Building the text index', ours: engine.openingMs, unit: 'ms' },
      {
        name: `Size of the index, of ${Math.round(textBytes / 1e6)} MB`,
        ours: (100 * sizeBytes) / textBytes,
        unit: '%',
      },
      ...(engine.peakMb
        ? [{ name: 'Peak memory while building, engine and helper', ours: engine.peakMb, unit: 'MB' }]
        : []),
    ];
  });
  if (isInstalled('cindex'))
    Object.assign(rows[0], {
      peerName: 'cindex',
      peer: await timed(() => cindex(run.tree, path.join(scratch(), 'index'))),
    });
  return rows;
}

function benchUpkeep(run: Run): Promise<Measure[]> {
  return withEngine(run, async (engine) => {
    const { filesRead } = (await engine.call(textStatus)).primary!;
    const edited = path.join(run.root, 'edited.cs');
    const delays: number[] = [];
    for (let edit = 0; edit < 10; edit++) {
      const query = `saved_edit_${edit}_marker`;
      const saveAndFind = async (): Promise<void> => {
        fs.writeFileSync(edited, `// ${query}\n`);
        while ((await engine.search({ query })).hits.length === 0) await sleep(2);
      };
      delays.push(await timed(saveAndFind));
      await sleep(150);
    }
    fs.rmSync(edited);
    return [
      { name: 'Reopening the text index, until up to date', ours: engine.openingMs, unit: 'ms' },
      { name: 'Content read on reopening', ours: filesRead, unit: 'files' },
      { name: 'A saved edit to its first hit, slowest of 10', ours: Math.max(...delays), unit: 'ms' },
    ];
  });
}

async function benchSearch(run: Run): Promise<Measure[]> {
  const random = seeded(2);
  const drawBoth = (): string[] =>
    [IDENTIFIER, PHRASE].flatMap((form) => draw(run.files, form, run.small ? 8 : 30, random));
  const queries = drawBoth();
  const others = drawBoth().filter((query) => !queries.includes(query));
  const medianOf = async (search: (query: string) => unknown, warmUp: string[]): Promise<number> => {
    await timeEach(warmUp, search);
    return median(await timeEach(queries, search));
  };
  const oursUpTo = (limit: number): Promise<number> => {
    warmCache([...run.files, ...filesUnder(run.home)]);
    return withEngine(run, async (engine) => {
      await sleep(run.small ? 0 : SETTLING_MS);
      return medianOf((query) => engine.search({ query, limit }), others);
    });
  };
  const rg = async (stopAfter?: number): Promise<Partial<Measure>> =>
    isInstalled('rg')
      ? {
          peerName: 'ripgrep',
          peer: await medianOf((query) => ripgrep(run.tree, { query }, stopAfter), others.slice(0, 2)),
        }
      : {};

  const first = { name: 'Text, first 100 hits, median', ours: await oursUpTo(100), unit: 'ms' };
  const rows = [
    { ...first, ...(await rg(100)) },
    { name: 'Text, all hits, median', ours: await oursUpTo(ALL_HITS), unit: 'ms', ...(await rg()) },
  ];
  const fff = await startFff(run.tree);
  if (fff && fff.fileCount < 0.9 * run.files.length)
    console.log(`fff is left out: it obeys .gitignore, and sees ${fff.fileCount} files.`);
  else if (fff) rows.push({ ...first, peerName: 'fff', peer: await medianOf((query) => fff.first100(query), others) });
  fff?.stop();
  return rows;
}

function benchTyping(run: Run): Promise<Measure[]> {
  const random = seeded(4);
  const keystrokes = (count: number): string[] =>
    Array.from({ length: count }, () => path.basename(random.pick(run.files)))
      .flatMap((name) => [...name].map((_, at) => name.slice(0, at + 1)))
      .slice(0, count);
  return withEngine(run, async (engine) => {
    const type = async (keepIndexing: boolean): Promise<number> => {
      const times: number[] = [];
      for (const query of keystrokes(run.small ? 60 : 300)) {
        const { state } = await engine.call(textStatus);
        if (keepIndexing && state === 'upToDate') await engine.call(refreshText, { all: true });
        await sleep(KEYSTROKE_GAP_MS);
        times.push(await timed(() => engine.call(searchFiles, { query })));
      }
      return quantile(times, 0.95);
    };
    await timeEach(keystrokes(1000), (query) => engine.call(searchFiles, { query, wait: true }));
    const idle = await type(false);
    return [
      {
        name: 'Keystroke while text indexing runs, p95',
        ours: await type(true),
        unit: 'ms',
        peerName: 'idle',
        peer: idle,
      },
    ];
  });
}

async function benchAgreement(run: Run): Promise<Measure[]> {
  if (!isInstalled('rg')) return [];
  const { queries, lines, differences } = await withEngine(run, (engine) =>
    compareWithRipgrep(engine, run.tree, path.join(run.root, 'tree'), run.files, run.small ? 40 : 220),
  );
  for (const difference of differences) console.log(difference);
  return [
    { name: `Unlike ripgrep, of ${queries} queries with ${lines} lines`, ours: differences.length, unit: 'queries' },
  ];
}

/** In the order in which they run. The first to run builds the index. */
const PARTS = {
  build: benchBuild,
  upkeep: benchUpkeep,
  search: benchSearch,
  typing: benchTyping,
  agreement: benchAgreement,
};

export interface TextBenchOptions {
  /** It is only read. Without one, a tree is made up. */
  folder?: string;
  /** A smaller made-up tree and fewer queries, for CI. */
  small: boolean;
  parts?: (keyof typeof PARTS)[];
}

export async function benchText({ folder, small, parts }: TextBenchOptions): Promise<Measure[]> {
  const tree = folder === undefined ? scratch() : fs.realpathSync.native(folder);
  if (folder === undefined) makeTree(tree, small ? 2000 : 20_000);
  const run = { tree, files: filesUnder(tree), root: scratch(), home: scratch(), small };
  fs.symlinkSync(tree, path.join(run.root, 'tree'), 'junction');
  const rows: Measure[] = [];
  for (const part of parts ?? (Object.keys(PARTS) as (keyof typeof PARTS)[])) rows.push(...(await PARTS[part](run)));
  return rows;
}
