import type { Range } from '../query/ranges.ts';

export interface RecentItem {
  path: string;
  name: string;
  kind: 'solution' | 'project' | 'folder';
  /** The matched parts of `name`. */
  highlights: Range[];
}
