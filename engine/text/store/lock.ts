// A lock is an open transaction on an empty database. That is a lock of the operating system's, so it works on
// shares and ends with its process, however that ends.
import { connect, failureOf } from './sqlite.ts';

export interface Lock {
  release(): void;
}

/** Undefined if somebody else still holds it after `timeout` milliseconds. */
export function tryLock(file: string, timeout = 0): Lock | undefined {
  const connection = connect(file, false, timeout);
  try {
    connection.exec('PRAGMA journal_mode = MEMORY; BEGIN IMMEDIATE');
    // SQLite opens a file that it may not write for reading, and says so only at the first write.
    connection.exec('PRAGMA user_version = 0');
    return { release: () => connection.close() };
  } catch (error) {
    connection.close();
    if (failureOf(error) === 'busy') return undefined;
    throw error;
  }
}
