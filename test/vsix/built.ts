import fs from 'node:fs';
import path from 'node:path';
import { unzipSync } from 'fflate';
import { hasTool, onWindows, projectFolder, run } from '../../vs-bridge/pack/tools.ts';
import { skipWithout, writeFile } from '../support/scratch.ts';

export const cannotPack =
  skipWithout('the .NET 10 SDK', hasTool('dotnet')) || skipWithout('Mono', onWindows || hasTool('mono'));

function lastChange(file) {
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats?.mtimeMs ?? 0;
  const names = fs.readdirSync(file).filter((name) => name !== 'bin' && name !== 'obj');
  return Math.max(0, ...names.map((name) => lastChange(path.join(file, name))));
}

/** Unpacks dist/Shiftfind.vsix into `folder` and gives its paths. It is packed first if one of `sources` is newer. */
export function unpackVsix(folder, sources) {
  const vsix = path.join(projectFolder, 'dist/Shiftfind.vsix');
  if (sources.some((source) => lastChange(path.join(projectFolder, source)) > lastChange(vsix))) {
    run(process.execPath, ['--import', 'tsx', 'vs-bridge/pack/package.ts']);
  }
  const entries = Object.entries(unzipSync(fs.readFileSync(vsix)));
  for (const [name, bytes] of entries) writeFile(path.join(folder, name), bytes);
  return entries.map(([name]) => name);
}
