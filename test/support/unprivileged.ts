// Permissions mean nothing to root, so these tests run the engine as another user.
import fs from 'node:fs';
import path from 'node:path';
import { engineFolder } from '../../engine/platform/locations.ts';
import { startEngine } from './engine.ts';
import { scratch } from './scratch.ts';

const NOBODY = 65534;

export const unprivileged = { skip: process.platform === 'win32' && 'needs POSIX permissions' };

let copy;

/** The checkout, and even Node, may lie where that user cannot read. */
function readableCopy() {
  if (!copy) {
    copy = scratch();
    fs.chmodSync(copy, 0o755);
    fs.cpSync(engineFolder, copy, { recursive: true });
    fs.copyFileSync(process.execPath, path.join(copy, 'node'));
  }
  return { node: path.join(copy, 'node'), bundle: path.join(copy, 'shiftfind.cjs') };
}

/** This engine has no watcher package, as that is in node_modules. */
export function startUnprivileged(t, home = scratch(), env = {}) {
  fs.chmodSync(home, 0o777);
  const user = process.getuid() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
  return startEngine(t, { SHIFTFIND_HOME: home, ...env }, { ...user, ...readableCopy(), cwd: home });
}
