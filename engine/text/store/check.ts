import { UserError } from '../../platform/errors.ts';
import { hasBit } from '../segment/bits.ts';
import { DamagedIndexError } from '../segment/catalog.ts';
import { IndexDatabase } from './database.ts';
import { loadSnapshot, readAllPostings } from './snapshot.ts';
import { describeFailure, failureOf } from './sqlite.ts';

function checkDatabase(database: IndexDatabase): void {
  database.checkStructure();
  const paths = new Set<string>();
  for (const segment of loadSnapshot(database).segments) {
    readAllPostings(database, segment);
    for (let slot = 0; slot < segment.catalog.fileCount; slot++) {
      if (hasBit(segment.removed, slot)) continue;
      const path = segment.catalog.path(slot);
      if (paths.has(path)) throw new DamagedIndexError(`it holds ${path} twice`);
      paths.add(path);
    }
  }
}

/** Reads all of an index. Returns its first fault, in words that can follow a colon, or undefined if it is sound. */
export function findDamage(folder: string, readOnly: boolean): string | undefined {
  let database: IndexDatabase | undefined;
  try {
    const opened = (database = IndexDatabase.open(folder, readOnly));
    if (!opened) return 'its database is missing or empty';
    opened.read(() => checkDatabase(opened));
    return undefined;
  } catch (error) {
    if (failureOf(error) === 'damaged') return describeFailure(error);
    throw new UserError(`Cannot check the index in ${folder}: ${describeFailure(error)}.`);
  } finally {
    database?.close();
  }
}

/** The methods of a thread that checks. */
export const checker = { findDamage };
