import fs from 'node:fs';
import path from 'node:path';

/** The twin of a scan, for trees whose only ignored folders are `obj` and `.vs`. */
export function plainListing(root, prefix = '') {
  return fs
    .readdirSync(path.join(root, prefix), { withFileTypes: true })
    .flatMap((entry) => {
      if (!entry.isDirectory()) return prefix + entry.name;
      return ['obj', '.vs'].includes(entry.name) ? [] : plainListing(root, `${prefix}${entry.name}/`);
    })
    .sort();
}
