// Recent solutions, from Visual Studio's raw MRU entries: `path|guid|flag|display name|...`, of which only the path is
// certain. Nothing here touches the disk, because a dead network path would block.
import path from 'node:path';
import { refuseLongQuery } from '../files/file-search.ts';
import { fold } from '../query/fold.ts';
import type { Range } from '../query/ranges.ts';
import { unfoldRanges, unitsOf } from '../query/units.ts';
import { piecesOf, WordStartMatcher } from '../query/word-starts.ts';
import { isProject, isSolution } from './solution-files.ts';

export interface RecentItem {
  path: string;
  name: string;
  kind: 'solution' | 'project' | 'folder';
  /** The matched parts of `name`. */
  highlights: Range[];
}

const MAX_PATH_LENGTH = 32_767;

function expandVariables(text: string, environment: NodeJS.ProcessEnv): string {
  return text.replace(/%([^%\\/]+)%/g, (whole, name: string) => {
    const key = Object.keys(environment).find((other) => other.toUpperCase() === name.toUpperCase());
    return (key && environment[key]) ?? whole;
  });
}

function parseEntry(entry: string, environment: NodeJS.ProcessEnv): RecentItem[] {
  const field = entry.split('|', 1)[0].trim();
  if (field.length > MAX_PATH_LENGTH) return [];
  const expanded = expandVariables(field, environment);
  // Entries are Windows paths even when the engine runs elsewhere, as in tests.
  if (!path.win32.isAbsolute(expanded)) return [];
  const isDrive = path.win32.parse(expanded).root === expanded;
  const file = isDrive ? expanded : expanded.replace(/[\\/]$/, '');
  const kind = file !== expanded ? 'folder' : isSolution(file) ? 'solution' : isProject(file) ? 'project' : 'folder';
  return [{ path: file, name: path.win32.basename(file) || file, kind, highlights: [] }];
}

const comparable = (text: string): string => fold(text).replaceAll('\\', '/');

/** Where in the name the word is; empty if it is only in the path; undefined if in neither. */
function matchWord(word: string, { name, path: file }: RecentItem): Range[] | undefined {
  const wanted = comparable(word);
  const at = comparable(name).indexOf(wanted);
  if (at >= 0) return [[at, at + wanted.length]];
  if (comparable(file).includes(wanted)) return [];
  const [pieces, units] = [piecesOf(word, false), unitsOf(name)];
  const marks: Range[] = [];
  return pieces && new WordStartMatcher(pieces, 'leading').matches(units, 0, units.length, marks) ? marks : undefined;
}

/** Those that have every word in their name or path, the most recent first. */
export function findRecent(
  entries: readonly (string | null)[],
  query: string,
  environment = process.env,
): RecentItem[] {
  refuseLongQuery(query);
  const words = query.split(/\s+/).filter((word) => fold(word) !== '');
  const seen = new Set<string>();
  return entries
    .flatMap((entry) => parseEntry(entry ?? '', environment))
    .flatMap((item) => {
      const key = item.path.toUpperCase().replaceAll('\\', '/');
      if (seen.has(key)) return [];
      seen.add(key);
      const matches = words.map((word) => matchWord(word, item));
      if (!matches.every((ranges) => ranges !== undefined)) return [];
      return { ...item, highlights: unfoldRanges(item.name, matches.flat()) };
    });
}
