import fs from 'node:fs';
import path from 'node:path';
import { FileIndexer } from '../../engine/text/indexing/file-indexer.ts';
import { emptyState } from '../../engine/text/indexing/opening.ts';
import { IndexWriter } from '../../engine/text/indexing/writer.ts';
import { storedPrefix } from '../../engine/text/placement.ts';
import { Searcher } from '../../engine/text/search/searcher.ts';
import { SegmentBuilder } from '../../engine/text/segment/builder.ts';
import { IndexDatabase } from '../../engine/text/store/database.ts';
import { startEngine } from '../support/engine.ts';
import { scratch } from '../support/scratch.ts';

export const SEED = 20_260_101;

export function drain(steps) {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

export const places = (hits) => hits.map((hit) => `${hit.relativePath}:${hit.line}`);

/** An index of `root` that is written and searched on this thread, in blocks so small that any text has several. */
export function localIndex(root, blockBytes = 24) {
  const folder = scratch();
  const writer = new IndexWriter(IndexDatabase.create(folder, emptyState({ recreation: '', roots: [root] })));
  const setup = { fallbackEncoding: 'cp1252', segmentBytes: 1 << 20, largestFile: Infinity };
  const indexer = new FileIndexer(setup, new SegmentBuilder(0, blockBytes));
  const target = { folder, readOnly: false, mappings: [], roots: [root] };
  const searcher = new Searcher(target);
  return {
    folder,
    writer,
    update(names) {
      for (const name of names) {
        const { outcomes } = indexer.read([[storedPrefix(root) + name, path.join(root, name)]]);
        if (outcomes[0] === 'gone') writer.remove(storedPrefix(root) + name);
      }
      writer.commit(indexer.finish());
    },
    newSearcher: () => new Searcher(target),
    search: (query, options = {}, chosen = searcher) =>
      drain(chosen.search({ query, limit: Infinity, fallbackEncoding: 'cp1252', ...options }, (_, match) => match()))
        .hits,
    close() {
      searcher.close();
      writer.database.close();
    },
  };
}

/** An engine with `root` open. `lines` waits for the index. */
export async function openText(t, root, { home = undefined, ...open } = {}) {
  const engine = startEngine(t, home ? { SHIFTFIND_HOME: home } : {});
  await engine.call('workspace/open', { path: root, ...open });
  const search = (query, more = {}) => engine.call('text/search', { query, wait: true, ...more });
  const lines = async (query, more = {}) => places((await search(query, more)).hits);
  return { ...engine, search, lines, status: () => engine.call('text/status'), index: () => engine.call('index/show') };
}

/** `count` files of distinct words, each with "needle" on line 2. */
export function manyFiles(count, words = 40) {
  let seed = SEED;
  const word = () => (seed = (Math.imul(seed, 1103515245) + 12345) >>> 0).toString(36);
  const content = (at) => `file${at}\nneedle ${at}\n${Array.from({ length: words }, word).join('\n')}\n`;
  return Object.fromEntries(Array.from({ length: count }, (_, at) => [`d${at % 20}/f${at}.cs`, content(at)]));
}

/** Every hit's line, read from its file, must be its preview. */
export function wrongHits(hits) {
  return hits.filter((hit) => fs.readFileSync(hit.path, 'utf8').split('\n')[hit.line - 1] !== hit.preview);
}

export function folderBytes(folder) {
  const entries = fs.readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const files = entries.map((entry) => path.join(entry.parentPath, entry.name));
  return Object.fromEntries(files.map((file) => [path.relative(folder, file), fs.readFileSync(file, 'base64')]));
}
