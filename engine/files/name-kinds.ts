// The kinds of match that look at the name alone.
import { find, findAtWordStart, fitsPieces, scattersFrom, slipEnd, standsAt, stemEnd } from '../query/name-matching.ts';
import { codesOf } from '../query/units.ts';
import type { Wildcard } from '../query/wildcard.ts';
import { WordStartMatcher, type Pieces, type WordChoice } from '../query/word-starts.ts';
import {
  needsAtEnd,
  needsAtNameStart,
  needsAtWordStart,
  needsFirstInitial,
  needsLetters,
  needsPieces,
  needsText,
  type Needs,
} from './features.ts';
import { mark, type MatchKind } from './match-kind.ts';

/** Trying each place for a slip would read too many bitsets, so the places are grouped. */
const SLIP_ZONES = 5;

export const anyName: MatchKind = { test: () => true, sieve: [], shortest: 0 };

export function startsWith(text: Int32Array): MatchKind {
  return {
    test: (units, start, end, _, marks) => standsAt(units, start, end, text) && mark(marks, start, text.length),
    sieve: [[needsAtNameStart(text)]],
    shortest: text.length,
  };
}

export function wholeName(text: Int32Array): MatchKind {
  return { ...startsWith(text), sieve: [[[...needsAtEnd(text), ...needsAtNameStart(text)]]], longest: text.length };
}

export function nameWithoutExtension(text: Int32Array): MatchKind {
  return {
    test: (units, start, end, _, marks) =>
      standsAt(units, start, end, text) &&
      stemEnd(units, start, end) === start + text.length &&
      mark(marks, start, text.length),
    sieve: [[[...needsAtNameStart(text), ...needsText(Int32Array.of(text[text.length - 1], 0x2e))]]],
    shortest: text.length + 1,
  };
}

export function containsAtWordStart(text: Int32Array): MatchKind {
  return {
    test: (units, start, end, _, marks) => mark(marks, findAtWordStart(units, start, end, text), text.length),
    sieve: [[needsAtWordStart(text)]],
    shortest: text.length,
  };
}

export function contains(text: Int32Array): MatchKind {
  const { test: atWordStart } = containsAtWordStart(text);
  return {
    test: (units, start, end, folder, marks) =>
      (marks !== undefined && atWordStart(units, start, end, folder, marks)) ||
      mark(marks, find(units, start, end, text), text.length),
    sieve: [[needsText(text)]],
    shortest: text.length,
  };
}

export function fits(wildcard: Wildcard): MatchKind {
  const pieces = wildcard.map(codesOf);
  return {
    test: (units, start, end, _, marks) => fitsPieces(units, start, end, pieces, marks),
    sieve: [
      [
        [
          ...needsAtNameStart(pieces[0]),
          ...needsAtEnd(pieces[pieces.length - 1]),
          ...pieces.slice(1, -1).flatMap(needsText),
        ],
      ],
    ],
    shortest: wildcard.join('').length,
  };
}

export function wordStarts(pieces: Pieces, choice: WordChoice): MatchKind {
  const matcher = new WordStartMatcher(pieces, choice);
  const first = choice === 'all' || choice === 'leading' ? needsFirstInitial(pieces.letters[0]) : [];
  return {
    test: (units, start, end, _, marks) => matcher.matches(units, start, end, marks),
    sieve: [[[...first, ...needsPieces(pieces, choice !== 'any')]]],
    shortest: pieces.letters.length,
  };
}

/** A slip within a zone leaves the text before it, and the text from two letters past its last place. */
function needsAroundSlip(text: Int32Array, needsAtStart: (text: Int32Array) => Needs): Needs[] {
  const size = Math.ceil(text.length / SLIP_ZONES);
  return Array.from({ length: Math.ceil(text.length / size) }, (_, zone) => [
    ...needsAtStart(text.subarray(0, zone * size)),
    ...needsText(text.subarray((zone + 1) * size + 1)),
  ]);
}

export function slipAtNameStart(text: Int32Array, swapsOnly: boolean): MatchKind {
  const aroundSlip = needsAroundSlip(text, needsAtNameStart);
  return {
    test(units, start, end, _, marks) {
      const slipped = slipEnd(units, start, end, text, swapsOnly);
      return slipped >= 0 && mark(marks, start, slipped - start);
    },
    sieve: swapsOnly ? [[needsLetters(text)], aroundSlip] : [aroundSlip],
    shortest: text.length - 1,
  };
}

export function slipAtWordStart(text: Int32Array, swapsOnly: boolean): MatchKind {
  const aroundSlip = needsAroundSlip(text, needsAtWordStart);
  return {
    test(units, start, end, _, marks) {
      for (let at = start, last = end - text.length + 1; at <= last; at++) {
        const slipped = units[at] & 1 ? slipEnd(units, at, end, text, swapsOnly) : -1;
        if (slipped >= 0) return mark(marks, at, slipped - at);
      }
      return false;
    },
    sieve: swapsOnly ? [[needsLetters(text)], aroundSlip] : [aroundSlip],
    shortest: text.length - 1,
  };
}

/** The first letter begins the name or, unless `fromNameStart`, any word. */
export function scattered(text: Int32Array, fromNameStart: boolean): MatchKind {
  const first = text.subarray(0, 1);
  return {
    test(units, start, end, _, marks) {
      const at = findAtWordStart(units, start, fromNameStart ? start + 1 : end, first);
      return at >= 0 && scattersFrom(units, at, end, text, marks);
    },
    sieve: [[[...(fromNameStart ? needsAtNameStart : needsAtWordStart)(first), ...needsLetters(text)]]],
    shortest: text.length,
  };
}
