import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const thisFile = fileURLToPath(import.meta.url);

/** Holds the bundles and native/. Run from source, as in tests, that is the build's output. */
export const engineFolder: string = thisFile.endsWith('.ts')
  ? path.resolve(thisFile, '../../../dist/engine')
  : path.dirname(thisFile);

export const engineBundle: string = path.join(engineFolder, 'shiftfind.cjs');
export const helperBundle: string = path.join(engineFolder, 'helper.cjs');

/** The per-user folder for settings, text indexes, their registry and logs. */
export function dataFolder(): string {
  const { SHIFTFIND_HOME, LOCALAPPDATA, XDG_DATA_HOME } = process.env;
  if (SHIFTFIND_HOME) return path.resolve(SHIFTFIND_HOME);
  return process.platform === 'win32'
    ? path.join(LOCALAPPDATA || path.join(os.homedir(), 'AppData', 'Local'), 'Shiftfind')
    : path.join(XDG_DATA_HOME || path.join(os.homedir(), '.local', 'share'), 'shiftfind');
}
