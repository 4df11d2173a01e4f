import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const folders = [];
process.on('exit', () => {
  for (const folder of folders) fs.rmSync(folder, { recursive: true, force: true, maxRetries: 10 });
});

export function writeFile(file, content: string | Uint8Array = '') {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, content);
}

/** A new folder, removed at exit, that holds `files`: a list of empty files, or contents by path. */
export function scratch(files = []) {
  const root = fs.realpathSync.native(fs.mkdtempSync(path.join(os.tmpdir(), 'shiftfind-test-')));
  folders.push(root);
  for (const [file, content] of Array.isArray(files) ? files.map((file) => [file, '']) : Object.entries(files)) {
    writeFile(path.join(root, file), content);
  }
  return root;
}

// No test may touch the user's own settings or indexes.
process.env.SHIFTFIND_HOME = scratch();

/** Repeats `check` until it stops throwing. The time-out only bounds a failure. */
export async function eventually(check, timeout = 30_000) {
  for (const deadline = Date.now() + timeout; ; await sleep(25)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

/** The `skip` option of a test that needs `tool`. In CI a missing tool is a failure. */
export function skipWithout(tool, available) {
  if (available) return false;
  if (process.env.CI) throw new Error(`CI needs ${tool}`);
  return `needs ${tool}`;
}
