// The built engine as a client meets it: over JSON-RPC, beside its peers.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { recordHistory, searchFiles } from '../../engine/rpc/protocol/files.ts';
import { doctorReport, openWorkspace, refreshWorkspace, workspaceStatus } from '../../engine/rpc/protocol/workspace.ts';
import { startEngine, type Engine } from '../support/engine.ts';
import { median, timed, timeEach } from '../support/measure.ts';
import { isInstalled, loadFff, valueOf } from '../support/peers.ts';
import { seeded } from '../support/random.ts';
import { scratch } from '../support/trees.ts';
import { keystrokesFor, typedFor } from './typist.ts';

const IDLE_MS = 3000;

export interface Tree {
  root: string;
  paths: string[];
}

/** Nothing is ignored, so that every finder has the same files. */
const settings = { ignoredFolders: ['.vs'], createIndex: 'never' as const };

const forget = (root: string): void => fs.rmSync(path.join(root, '.vs'), { recursive: true, force: true });

/** Until the watcher runs and the check that follows it is over. */
async function settled(root: string): Promise<Engine> {
  const engine = await startEngine();
  await engine.call(openWorkspace, { path: root, settings });
  while ((await engine.call(workspaceStatus)).watching === 'starting') await sleep(50);
  await engine.call(refreshWorkspace);
  return engine;
}

/** Of the engine and its helper. Only Linux tells, in ticks of 10 ms. */
function cpuMilliseconds(pids: (number | undefined)[]): number {
  const ticksOf = (pid: number | undefined): number => {
    const fields = fs.readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
    return Number(fields[11]) + Number(fields[12]);
  };
  return process.platform === 'linux' ? pids.reduce((sum: number, pid) => sum + ticksOf(pid) * 10, 0) : NaN;
}

export async function ourKeystrokes(
  { root, paths }: Tree,
  keystrokes: string[],
  historySize: number,
): Promise<{ times: number[]; bytesPerFile: number; idleCpu: number }> {
  forget(root);
  const empty = await settled(scratch());
  const baseline = (await empty.call(doctorReport)).usage.heldBytes;
  await empty.stop();
  const engine = await settled(root);
  // Nothing matches this, so it builds every bitset.
  await engine.call(searchFiles, { query: '-.x *q*z*x*j*' });
  const { heldBytes, helperPid } = (await engine.call(doctorReport)).usage;

  const random = seeded(5);
  let activeFile: string | undefined;
  for (let turn = 0; turn < historySize; turn++) {
    const file = random.pick(paths);
    await engine.call(recordHistory, {
      path: (activeFile = path.join(root, file)),
      query: typedFor(file, turn).slice(0, 5),
    });
  }
  const search = (query: string): Promise<unknown> => engine.call(searchFiles, { query, activeFile });
  // Other queries, which let the compiler warm up. The engine keeps no answers.
  await timeEach(keystrokesFor(paths, 44, 6), search);
  const times = await timeEach(keystrokes, search);

  await sleep(IDLE_MS * 2);
  const before = cpuMilliseconds([engine.pid, helperPid]);
  await sleep(IDLE_MS);
  const idleCpu = ((cpuMilliseconds([engine.pid, helperPid]) - before) / IDLE_MS) * 100;
  await engine.stop();
  forget(root);
  return { times, bytesPerFile: (heldBytes - baseline) / paths.length, idleCpu };
}

/** Called in this process, so it pays for no protocol. */
export async function fffKeystrokes({ root }: Tree, keystrokes: string[]): Promise<number[] | undefined> {
  const created = loadFff()?.FileFinder.create({
    basePath: root,
    disableWatch: true,
    disableContentIndexing: true,
    disableMmapCache: true,
  });
  if (!created) return undefined;
  const finder = valueOf(created);
  await finder.waitForScan(600_000);
  await sleep(1000);
  const times = await timeEach(keystrokes, (query) => valueOf(finder.fileSearch(query, { pageSize: 100 })));
  finder.destroy();
  return times;
}

/** `fzf --filter` starts and reads the list for each query, which its own screen need not. */
export async function fzfKeystrokes({ paths }: Tree, keystrokes: string[]): Promise<number[] | undefined> {
  if (!isInstalled('fzf')) return undefined;
  const input = Buffer.from(paths.join('\n'));
  return timeEach(keystrokes, (query) =>
    spawnSync('fzf', [`--filter=${query}`], { input, stdio: ['pipe', 'ignore', 'ignore'] }),
  );
}

/** Each time in an engine that has just started. */
export async function openingTimes(
  { root }: Tree,
  runs: number,
): Promise<{ fresh: number; reopened: number; ripgrep?: number }> {
  const open = async (wait: boolean): Promise<number> => {
    const engine = await startEngine();
    const time = await timed(async () => {
      await engine.call(openWorkspace, { path: root, settings });
      while ((await engine.call(searchFiles, { query: 'test', wait })).items.length === 0 && !wait) await sleep(1);
    });
    await engine.stop();
    return time;
  };
  const times: Record<'fresh' | 'reopened' | 'ripgrep', number[]> = { fresh: [], reopened: [], ripgrep: [] };
  for (let run = 0; run < runs; run++) {
    forget(root);
    if (isInstalled('rg'))
      times.ripgrep.push(await timed(() => spawnSync('rg', ['-uuu', '--files', root], { stdio: 'ignore' })));
    times.fresh.push(await open(true));
    times.reopened.push(await open(false));
  }
  forget(root);
  return { fresh: median(times.fresh), reopened: median(times.reopened), ripgrep: median(times.ripgrep) };
}
