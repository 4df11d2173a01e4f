// A Windows machine of its own for each test file: a fresh Wine prefix with the built VSIX unpacked in it.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { hasTool, onWindows } from '../../../vs-bridge/pack/tools.ts';
import { preparePrefix, stopWine, wineEnvironment } from '../../../vs-bridge/pack/wine.ts';
import { scratch, skipWithout, writeFile } from '../../support/scratch.ts';
import { cannotPack, unpackVsix } from '../../vsix/built.ts';

const hasProgram = (name) => spawnSync('sh', ['-c', `command -v ${name}`]).status === 0;

export const cannotRunWine = onWindows
  ? 'needs Linux'
  : cannotPack ||
    skipWithout('Wine', hasTool('wine')) ||
    skipWithout('Xvfb, openbox, xdotool and ImageMagick', ['Xvfb', 'openbox', 'xdotool', 'import'].every(hasProgram));

export const USER_FOLDER = 'C:\\users\\Tést User';
export const EXTENSION = `${USER_FOLDER}\\Extensions\\Shiftfind`;

export function startWindows() {
  const prefix = scratch();
  preparePrefix(prefix);
  /** Where a path on C: lies on this machine. */
  const local = (file) =>
    path.join(
      prefix,
      'drive_c',
      file
        .slice(3)

        .replaceAll('\\', '/'),
    );
  unpackVsix(local(EXTENSION), ['dist/engine']);
  return {
    prefix,
    local,
    env: wineEnvironment(prefix),
    write(folder, files) {
      fs.mkdirSync(local(folder), { recursive: true });
      for (const [name, content] of Object.entries(files)) writeFile(local(`${folder}\\${name}`), content);
    },
    /** The processes in this prefix whose program has that name. */
    processes(name) {
      return fs.readdirSync('/proc').filter((id) => {
        try {
          const [program] = fs.readFileSync(`/proc/${id}/cmdline`, 'utf8').split('\0');
          return program.endsWith(name) && fs.readFileSync(`/proc/${id}/environ`, 'utf8').includes(`=${prefix}\0`);
        } catch {
          return false;
        }
      });
    },
    stop: () => stopWine(prefix),
  };
}
