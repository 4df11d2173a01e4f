// The kinds of match for several terms, each of which may be in the name or in the folders.
import { find, findAtWordStart, standsAt } from '../query/name-matching.ts';
import type { Range } from '../query/ranges.ts';
import { codesOf, type Units } from '../query/units.ts';
import { piecesOf } from '../query/word-starts.ts';
import { needsAtNameStart, needsAtWordStart, needsText, type Needs } from './features.ts';
import { named, under, type FolderTest } from './folder-tests.ts';
import type { FolderTree } from './folder-tree.ts';
import { mark, type MatchKind } from './match-kind.ts';
import { wordStarts } from './name-kinds.ts';

interface Term {
  text: string;
  codes: Int32Array;
  isFolderName: FolderTest;
  isInFolderName: FolderTest;
  isInFolders: FolderTest;
}

export class Terms {
  private readonly terms: Term[];
  private readonly shortest: number;

  constructor(tree: FolderTree, texts: string[]) {
    this.terms = [...new Set(texts)].map((text) => {
      const isInFolderName = named(tree, (name) => name.includes(text));
      const isFolderName = named(tree, (name) => name === text);
      return { text, codes: codesOf(text), isFolderName, isInFolderName, isInFolders: under(tree, isInFolderName) };
    });
    this.shortest = Math.min(...texts.map((text) => text.length));
  }

  /** Whether every term but `except` is in the name or the folders. */
  areAnywhere(units: Units, start: number, end: number, folder: number, marks?: Range[], except?: Term): boolean {
    for (const term of this.terms) {
      if (term === except || (marks === undefined && term.isInFolders(folder))) continue;
      const atWord = marks === undefined ? -1 : findAtWordStart(units, start, end, term.codes);
      const at = atWord >= 0 ? atWord : find(units, start, end, term.codes);
      if (!mark(marks, at, term.codes.length) && !term.isInFolders(folder)) return false;
    }
    return true;
  }

  /**
   * The name starts with the last term, or with any. Unless `parent` is `anywhere`, another term is the name of the
   * file's folder, or is in that name.
   */
  startName(which: 'last' | 'any', parent: 'isFolderName' | 'isInFolderName' | 'anywhere'): MatchKind {
    const starters = which === 'last' ? this.terms.slice(-1) : this.terms;
    const namesParent = (folder: number, except: Term): boolean => {
      for (const term of this.terms) {
        if (parent === 'anywhere' || (term !== except && term[parent](folder))) return true;
      }
      return false;
    };
    return this.kind(starters, needsAtNameStart, (units, start, end, folder, marks) => {
      for (const term of starters) {
        if (!standsAt(units, start, end, term.codes) || !namesParent(folder, term)) continue;
        return this.areAnywhere(units, start, end, folder, marks, term) && mark(marks, start, term.codes.length);
      }
      return false;
    });
  }

  allInName(atWordStarts: boolean): MatchKind {
    const { terms } = this;
    const finder = atWordStarts ? findAtWordStart : find;
    return {
      test: (units, start, end, _, marks) =>
        terms.every(({ codes }) => mark(marks, finder(units, start, end, codes), codes.length)),
      sieve: [[terms.flatMap(({ codes }) => (atWordStarts ? needsAtWordStart : needsText)(codes))]],
      shortest: this.shortest,
    };
  }

  oneInName(): MatchKind {
    const { terms } = this;
    return this.kind(terms, needsText, (units, start, end, folder, marks) => {
      if (!this.areAnywhere(units, start, end, folder, marks)) return false;
      return terms.some(({ codes }) => find(units, start, end, codes) >= 0);
    });
  }

  /** `billing oltr`: the last term is initials or word starts. */
  lastAsWordStarts(): MatchKind[] {
    const last = this.terms[this.terms.length - 1];
    const pieces = piecesOf(last.text, false);
    if (!pieces) return [];
    const kind = wordStarts(pieces, 'adjacent');
    const test: MatchKind['test'] = (units, start, end, folder, marks) =>
      kind.test(units, start, end, folder, marks) && this.areAnywhere(units, start, end, folder, marks, last);
    return [{ ...kind, test }];
  }

  private kind(inName: Term[], needs: (text: Int32Array) => Needs, test: MatchKind['test']): MatchKind {
    return { test, sieve: [inName.map(({ codes }) => needs(codes))], shortest: this.shortest };
  }
}
