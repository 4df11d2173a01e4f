import fs from 'node:fs';
import path from 'node:path';
import { dataFolder } from './locations.ts';
import { printable } from './terminal-text.ts';

const MAX_LOG_BYTES = 1 << 20;

export function logFile(): string {
  return path.join(dataFolder(), 'logs', 'engine.log');
}

/** Appends to the log that all of the user's engines share. One older log is kept beside it. */
export function log(message: string, error?: unknown): void {
  const detail = error instanceof Error ? (error.stack ?? error.message) : JSON.stringify(error);
  const lines = (error === undefined ? message : `${message}: ${detail}`).split('\n').map(printable);
  try {
    const file = logFile();
    fs.mkdirSync(path.dirname(file), { recursive: true });
    if ((fs.statSync(file, { throwIfNoEntry: false })?.size ?? 0) > MAX_LOG_BYTES) fs.renameSync(file, `${file}.old`);
    fs.appendFileSync(file, `${new Date().toISOString()} [${process.pid}] ${lines.join('\n  ')}\n`);
  } catch {
    // A log that cannot be written must not stop a search, and there is nowhere else to say so.
  }
}
