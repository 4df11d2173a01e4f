// When to merge. Each segment costs a search a few reads, and each removed file still takes its room; but a merge
// rewrites all that it joins. Joining only segments of like size keeps their number logarithmic, and rewrites a
// byte only a few times over.

export interface SegmentLoad {
  catalog: { fileCount: number; blockCount: number; postingBytes: number };
  liveFiles: number;
  liveBlocks: number;
}

/** Larger ones would speed a search up a little, but committing one would hold up searches and edits for too long. */
const MAX_MERGED_BYTES = 24 << 20;
/** Segments below this size all count as alike. */
const SMALL_BYTES = 16 << 10;
const BYTES_PER_FILE = 100;
const MIN_MERGED_SEGMENTS = 3;
const MAX_REMOVED_SHARE = 0.15;

function storedBytes({ catalog }: SegmentLoad): number {
  return catalog.postingBytes + BYTES_PER_FILE * catalog.fileCount;
}

function liveBytes({ catalog, liveFiles, liveBlocks }: SegmentLoad): number {
  return (catalog.postingBytes * liveBlocks) / Math.max(1, catalog.blockCount) + BYTES_PER_FILE * liveFiles;
}

/** The segments to join next; none if the index is in good shape. */
export function chooseMerge<Load extends SegmentLoad>(segments: Load[]): Load[] {
  const bySize = segments.toSorted((a, b) => liveBytes(a) - liveBytes(b));
  const isWasteful = (segment: Load): boolean => liveBytes(segment) < (1 - MAX_REMOVED_SHARE) * storedBytes(segment);
  for (let first = 0; first < bySize.length; first++) {
    const run = [bySize[first]];
    let total = liveBytes(bySize[first]);
    for (const next of bySize.slice(first + 1)) {
      if (liveBytes(next) > SMALL_BYTES + 3 * total || total + liveBytes(next) > MAX_MERGED_BYTES) break;
      run.push(next);
      total += liveBytes(next);
    }
    if (run.length >= MIN_MERGED_SEGMENTS || run.some(isWasteful)) return run;
  }
  return [];
}
