import * as v from 'valibot';
import type { FileSearchResult } from '../../files/results.ts';
import type { RecentItem } from '../../workspace/recent.ts';
import { limitParam, pathParam, request } from './declare.ts';

/** A search that still waits or runs when the next one comes fails with -32800. */
export const searchFiles = request(
  'files/search',
  v.object({
    query: v.string(),
    limit: v.nullish(limitParam, 100),
    /** The file in the editor: its neighbours rank higher, and `:42` jumps within it. */
    activeFile: v.nullish(v.string()),
    /** Answer only once the index has caught up. */
    wait: v.nullish(v.boolean()),
  }),
).returning<FileSearchResult>();

export const recordHistory = request(
  'history/record',
  v.object({
    path: pathParam,
    /** The query that led to the file. */
    query: v.nullish(v.string()),
    /** 'editor' is a file that the user opened in some other way, which counts for less. */
    source: v.nullish(v.picklist(['search', 'editor']), 'search'),
  }),
).returning<null>();

/** Needs no workspace and never touches the disk, so a dead network path cannot hold it up. */
export const searchRecent = request(
  'recent/search',
  v.object({
    /** Visual Studio's raw MRU entries, newest first. */
    entries: v.pipe(v.array(v.nullable(v.string())), v.maxLength(10_000)),
    query: v.nullish(v.string(), ''),
    limit: v.nullish(limitParam, 100),
  }),
).returning<{ items: RecentItem[] }>();
