// Reading and writing the small files that users and other instances may be touching too.
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { errorCode, UserError } from './errors.ts';

/** Reads a regular file of at most `maxBytes`. A pipe or device under that name is refused, not waited for. */
export function readSmallFile(file: string, maxBytes: number): Buffer {
  const descriptor = fs.openSync(file, fs.constants.O_RDONLY | (fs.constants.O_NONBLOCK ?? 0));
  try {
    const stats = fs.fstatSync(descriptor);
    if (!stats.isFile()) throw new UserError('it is not a regular file');
    if (stats.size > maxBytes) throw new UserError(`it is larger than ${Math.round(maxBytes / 2 ** 20)} MB`);
    return fs.readFileSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

export function sleepSync(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** Windows refuses to replace a file while a reader or a virus scanner has it open, which is brief. */
export function renameWithRetries(from: string, to: string): void {
  for (let attempt = 1; ; attempt++) {
    try {
      return fs.renameSync(from, to);
    } catch (error) {
      const transient = process.platform === 'win32' && ['EPERM', 'EBUSY', 'EACCES'].includes(errorCode(error) ?? '');
      if (!transient || attempt === 10) throw error;
      sleepSync(5 * attempt);
    }
  }
}

/** A name beside `file` that nothing else has. */
export function temporaryName(file: string): string {
  return `${file}.${randomBytes(6).toString('hex')}.tmp`;
}

/** Readers see the old content or the new, never a part. A link at `file` is replaced, not written through. */
export function writeFileAtomically(file: string, content: string | Uint8Array): void {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  const temporary = temporaryName(file);
  try {
    fs.writeFileSync(temporary, content, { flag: 'wx', flush: true });
    renameWithRetries(temporary, file);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
}

/** Renames a damaged file, so that nothing overwrites it. Returns the new path. */
export function setAside(file: string): string {
  const kept = `${file}.damaged-${new Date().toISOString().slice(0, 10)}-${randomBytes(3).toString('hex')}`;
  renameWithRetries(file, kept);
  return kept;
}

/** Changes whenever the file is rewritten; empty for a missing one. */
export function stampOf(stats: fs.Stats | undefined): string {
  return stats ? `${stats.mtimeMs} ${stats.size} ${stats.ino}` : '';
}

export async function currentStamp(file: string): Promise<string> {
  return stampOf(await fs.promises.lstat(file).catch(() => undefined));
}
