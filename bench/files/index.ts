import { median, quantile, type Measure } from '../support/measure.ts';
import { layOut, variedCopies } from '../support/trees.ts';
import { benchListing, benchRanking, changeCost } from './in-process.ts';
import { fffKeystrokes, fzfKeystrokes, openingTimes, ourKeystrokes, type Tree } from './round-trips.ts';
import { keystrokesFor } from './typist.ts';

export interface FileBenchOptions {
  paths: string[];
  small: boolean;
  keepIn?: string;
}

const COPIES = 20;

const sized = ({ paths }: Tree): string => `${paths.length.toLocaleString('en-US')} files`;
const everyNth = (items: string[], wanted: number): string[] =>
  items.filter((_, at) => at % Math.ceil(items.length / wanted) === 0);

/** A slow peer gets `peerKeystrokes` of the same keystrokes, evenly spread. */
async function benchTree(tree: Tree, small: boolean, peerKeystrokes: number, openings: number): Promise<Measure[]> {
  const keystrokes = keystrokesFor(tree.paths, small ? 22 : 220, 7);
  const { fresh, reopened, ripgrep } = await openingTimes(tree, openings);
  const { times, bytesPerFile, idleCpu } = await ourKeystrokes(tree, keystrokes, small ? 100 : 1100);
  const fff = await fffKeystrokes(tree, everyNth(keystrokes, peerKeystrokes));
  const fzf = await fzfKeystrokes(tree, everyNth(keystrokes, peerKeystrokes / 20));
  const keystroke = (label: string, share: number): Measure => {
    return {
      name: `Keystroke, ${sized(tree)}, ${label}`,
      ours: quantile(times, share),
      unit: 'ms',
      peer: fff && quantile(fff, share),
      peerName: 'fff',
    };
  };
  return [
    keystroke('median', 0.5),
    keystroke('p95', 0.95),
    keystroke('p99', 0.99),
    ...(fzf ? [{ ...keystroke('median', 0.5), peer: median(fzf), peerName: 'fzf --filter' }] : []),
    {
      name: `Open to a complete answer, ${sized(tree)}`,
      ours: fresh,
      unit: 'ms',
      peer: ripgrep,
      peerName: 'rg -uuu --files',
    },
    {
      name: `Reopen to a first answer, ${sized(tree)}`,
      ours: reopened,
      unit: 'ms',
      peer: fresh,
      peerName: 'nothing stored',
    },
    { name: `Applying one change, ${sized(tree)}`, ours: await changeCost(tree.root, tree.paths), unit: 'ms' },
    { name: `Memory for each file, ${sized(tree)}`, ours: bytesPerFile, unit: 'bytes' },
    { name: `CPU when idle, ${sized(tree)}`, ours: idleCpu, unit: '%' },
  ];
}

export async function benchFiles({ paths, small, keepIn }: FileBenchOptions): Promise<Measure[]> {
  const tree = { root: layOut(paths, keepIn), paths };
  return [
    ...(await benchListing(tree.root)),
    ...(await benchRanking(tree.root, paths)),
    ...(await benchTree(tree, small, small ? 200 : 1000, small ? 3 : 9)),
  ];
}

export function benchScale({ paths, keepIn }: FileBenchOptions): Promise<Measure[]> {
  const copies = variedCopies(paths, COPIES);
  return benchTree({ root: layOut(copies, keepIn), paths: copies }, false, 150, 3);
}
