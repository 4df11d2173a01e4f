// An index is a folder that holds these files. Nothing else in it is ever written or deleted.
import fs from 'node:fs';
import path from 'node:path';
import { UserError } from '../../platform/errors.ts';

/** Its properties; see manifest.ts. */
export const MANIFEST = 'shiftfind-index.json';
/** Its segments; see database.ts. */
export const DATABASE = 'shiftfind-index.db';
export const JOURNAL = `${DATABASE}-journal`;
/** Empty, and locked by the one process that writes; see lock.ts. */
export const LOCK = 'shiftfind-index.lock';

const OWN_NAME = /^shiftfind-index\.(json|db|db-journal|lock)(\.[0-9a-f]{12}\.tmp)?$/;

/** Also true of the temporary names under which they are written. */
export function isIndexFile(name: string): boolean {
  return OWN_NAME.test(name);
}

/** An index may lie in a checkout, where a pull can put a link to some other file in place of one of ours. */
export function ownFile(folder: string, name: string): string {
  const file = path.join(folder, name);
  if (fs.lstatSync(file, { throwIfNoEntry: false })?.isFile() === false) {
    throw new UserError(`${file} is a link or a folder, not a file of the index`);
  }
  return file;
}
