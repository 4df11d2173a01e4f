// A query's questions about folders, each answered once for a folder and only if a candidate lies in it.
import { fitsWildcard, type Wildcard } from '../query/wildcard.ts';
import type { FolderTree } from './folder-tree.ts';
import { NONE } from './shelf.ts';

const UNKNOWN = 0;
const NO = 1;
const YES = 2;

export type FolderTest = (folder: number) => boolean;

/** Whether a folder's own name, folded, passes. A root has no name to pass with. */
export function named(tree: FolderTree, passes: (name: string) => boolean): FolderTest {
  let answers: Uint8Array | undefined;
  return (folder) => {
    answers ??= new Uint8Array(tree.names.folded.length);
    const id = tree.nameId[folder];
    if (answers[id] === UNKNOWN)
      answers[id] = tree.names.spelled[id] !== '' && passes(tree.names.folded[id]) ? YES : NO;
    return answers[id] === YES;
  };
}

/** Whether a folder, or any that it lies in, passes. */
export function under(tree: FolderTree, test: FolderTest): FolderTest {
  let answers: Uint8Array | undefined;
  return (folder) => {
    answers ??= new Uint8Array(tree.count);
    if (answers[folder] === UNKNOWN) {
      let top = folder;
      for (; top !== NONE && answers[top] === UNKNOWN; top = tree.parent[top]) {
        if (test(top)) answers[top] = YES;
        if (answers[top] === YES) break;
      }
      const answer = top === NONE ? NO : answers[top];
      for (let at = folder; at !== top; at = tree.parent[at]) answers[at] = answer;
    }
    return answers[folder] === YES;
  };
}

/** Whether a folder lies in a run of nested folders with these names, the outermost first. */
export function underRun(tree: FolderTree, run: Wildcard[]): FolderTest {
  const tests = run.map((wildcard) => named(tree, (name) => fitsWildcard(wildcard, name))).reverse();
  return under(tree, (folder) => {
    for (const test of tests) {
      if (!test(folder)) return false;
      folder = tree.parent[folder];
    }
    return true;
  });
}
