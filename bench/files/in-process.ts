// The engine's parts alone, with no protocol in between.
import fs from 'node:fs';
import path from 'node:path';
import { fdir } from 'fdir';
import { FileIndex } from '../../engine/files/file-index.ts';
import { FileSearch } from '../../engine/files/file-search.ts';
import { IndexUpdater } from '../../engine/files/index-updater.ts';
import { nativeLister } from '../../engine/scan/native-lister.ts';
import type { FolderRules } from '../../engine/scan/rules.ts';
import { TreeWalker } from '../../engine/scan/walker.ts';
import { median, timed, timeEach, type Measure } from '../support/measure.ts';
import { seeded } from '../support/random.ts';

const everything: FolderRules = { prunedNames: [], enter: () => everything };

async function scanned(root: string): Promise<IndexUpdater> {
  const updater = new IndexUpdater(new FileIndex([root]), new TreeWalker([root], () => everything));
  await updater.scanAll();
  updater.index.trim();
  updater.index.bitsets.prepare();
  return updater;
}

export async function benchListing(root: string): Promise<Measure[]> {
  const lister = nativeLister();
  if (!lister) return [];
  const times: [number[], number[]] = [[], []];
  const list = async (): Promise<void> => {
    for await (const batch of lister.list([root], [])) void batch;
  };
  for (let run = 0; run < 9; run++) {
    times[0].push(await timed(list));
    times[1].push(await timed(() => new fdir().withRelativePaths().crawl(root).withPromise()));
  }
  return [
    {
      name: 'Listing the tree with the addon',
      ours: median(times[0]),
      unit: 'ms',
      peer: median(times[1]),
      peerName: 'fdir',
    },
  ];
}

/** On the prefixes of names, since a plain loop knows only "contains". */
export async function benchRanking(root: string, paths: string[]): Promise<Measure[]> {
  const random = seeded(3);
  const names = paths.map((file) => path.posix.basename(file));
  const prefixes = Array.from({ length: 60 }, () => random.pick(names).toLowerCase().slice(0, 12)).flatMap((name) =>
    Array.from(name, (_, at) => name.slice(0, at + 1)),
  );
  const lowered = names.map((name) => name.toLowerCase());
  const plain = (query: string): string[] =>
    lowered
      .filter((name) => name.includes(query))
      .sort(
        (a, b) => Number(b.startsWith(query)) - Number(a.startsWith(query)) || a.length - b.length || (a < b ? -1 : 1),
      )
      .slice(0, 100);
  const search = new FileSearch((await scanned(root)).index);
  const context = { limit: 100, used: [] };
  const warmMedian = async (work: (query: string) => unknown): Promise<number> => {
    await timeEach(prefixes, work);
    return median(await timeEach(prefixes, work));
  };
  const ours = await warmMedian((query) => search.search(query, context));
  return [
    {
      name: 'Ranked top 100 in the engine, median',
      ours,
      unit: 'ms',
      peer: await warmMedian(plain),
      peerName: 'loop and sort',
    },
  ];
}

/** From the watcher's hint to bitsets that are current, for a file that comes and one that goes. */
export async function changeCost(root: string, paths: string[]): Promise<number> {
  const updater = await scanned(root);
  const random = seeded(4);
  const times: number[] = [];
  for (let change = 0; change < 300; change++) {
    const file = path.join(root, path.dirname(random.pick(paths)), 'JustAdded.cs');
    for (const alter of [() => fs.writeFileSync(file, ''), () => fs.rmSync(file)]) {
      alter();
      times.push(await timed(() => updater.apply([file]).then(() => updater.index.bitsets.prepare())));
    }
  }
  return median(times);
}
