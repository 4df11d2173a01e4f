// `npm run bench`. docs/performance.md says what each figure means.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { Command, Option } from 'commander';
import { benchBridge } from './bridge.ts';
import { benchFiles, benchScale } from './files/index.ts';
import { benchReplay } from './files/replay.ts';
import { drawChart } from './support/chart.ts';
import { describe, type Measure } from './support/measure.ts';
import { isInstalled, loadFff } from './support/peers.ts';
import { madeUpPaths, readPaths } from './support/trees.ts';
import { benchText } from './text/index.ts';

const PARTS = ['files', 'scale', 'text', 'bridge'] as const;
const fromUser = (given: string): string => path.resolve(process.env.INIT_CWD ?? '.', given);

const program = new Command('npm run bench --')
  .argument('[tree]', 'a folder, or a list of paths that may be gzipped; without it, a made-up tree', fromUser)
  .option('--text <folder>', 'the files to search in; without it, made-up text', fromUser)
  .addOption(new Option('--only <parts...>', '"scale" is 20 varied copies of the tree').choices(PARTS))
  .option('--replay <checkout>', 'instead, count the keys that reach the files in a git history', fromUser)
  .option('--small', 'a quick run, as in CI')
  .option('--keep <folder>', 'lay the trees out here and keep them for the next run', fromUser)
  .option('--chart <file>', 'draw the ratios as an SVG', fromUser)
  .parse();
const options = program.opts<{
  text?: string;
  only?: string[];
  replay?: string;
  small?: true;
  keep?: string;
  chart?: string;
}>();
const [tree] = program.processedArgs as [string | undefined];
const small = options.small === true;
const wanted = options.replay ? [] : (options.only ?? PARTS.filter((part) => !small || part !== 'scale'));

const measures: Measure[] = [];
function report(rows: Measure[]): void {
  measures.push(...rows);
  console.log(`${rows.map(describe).join('\n')}\n`);
}

const missing = [...(loadFff() ? [] : ['fff']), ...['fzf', 'rg', 'cindex'].filter((peer) => !isInstalled(peer))];
console.log(`${os.cpus()[0].model}, ${os.availableParallelism()} cores, ${os.type()}, Node ${process.versions.node}`);
console.log(`Peers not found: ${missing.join(', ') || 'none'}. A ratio is the peer's figure over ours.\n`);

const files = { paths: tree ? readPaths(tree) : madeUpPaths(small ? 12_000 : 48_000), small, keepIn: options.keep };
if (options.replay) report(await benchReplay(options.replay));
if (wanted.includes('files')) report(await benchFiles(files));
if (wanted.includes('scale')) report(await benchScale(files));
if (wanted.includes('text')) report(await benchText({ folder: options.text, small }));
if (wanted.includes('bridge')) console.log((await benchBridge()).join('\n'));
if (options.chart) fs.writeFileSync(options.chart, drawChart(measures));
