// Finds the best files for a plan without looking at most of them. Favorites are scored one by one. All other files
// are met in rank order (tier, type, kind, length), so the search ends at the first shelf that could not get in.
import { BestMatches, type Match } from './best-matches.ts';
import type { Favorite, Favorites } from './favorites.ts';
import { fileAt, slotOf, type FileIndex } from './file-index.ts';
import type { MatchKind, MatchPlan } from './match-kind.ts';
import { MAX_SLOTS, type Shelf } from './shelf.ts';

const WHOLE_NAME = 0;
/** This very query led to the file before. */
const CHOSEN_BEFORE = 1;
const LIFTED = { first: 2, second: 3 };
const FIRST_PLAIN_TIER = 4;
const KINDS_PER_TIER = 16;
/** What a file gains when the query so far is the start of one that led to it: about as much as some recent opens. */
const BEGUN_QUERY_WEIGHT = 2;

const slots = new Int32Array(MAX_SLOTS);

interface Step {
  tier: number;
  place: number;
  kind: MatchKind;
}

function stepsByTier({ wholeNames, tiers }: MatchPlan): Step[][] {
  return [wholeNames, ...tiers].map((kinds, at) =>
    kinds.map((kind, place) => ({ tier: at === 0 ? WHOLE_NAME : FIRST_PLAIN_TIER + at, place, kind })),
  );
}

function suits(kind: MatchKind, shelf: Shelf): boolean {
  const fitsLength = shelf.length >= kind.shortest && (kind.longest === undefined || shelf.length <= kind.longest);
  return fitsLength && (shelf.type === 0 || kind.commonTypesOnly !== true);
}

function matchFavorite(index: FileIndex, steps: Step[], favorite: Favorite, query: string): Match | undefined {
  const { file } = favorite;
  const shelf = index.shelfOf(file);
  const slot = slotOf(file);
  const { units, length } = shelf;
  for (const { tier, place, kind } of steps) {
    if (!suits(kind, shelf) || !shelf.passes(kind.sieve, slot)) continue;
    if (!kind.test(units, slot * length, (slot + 1) * length, shelf.folders[slot])) continue;

    const begun = favorite.queries.some((earlier) => earlier.startsWith(query));
    const weight = -(favorite.weight + (begun ? BEGUN_QUERY_WEIGHT : 0));
    const grade = shelf.type * KINDS_PER_TIER + place;
    const match = { tier, lift: 0, grade, weight, nearness: -favorite.nearness, length, file, kind };
    if (favorite.weight === 0) return match;
    const chosenBefore = begun && favorite.queries.includes(query);
    if (tier === WHOLE_NAME) match.lift = chosenBefore ? weight - 1e6 : weight;
    else if (chosenBefore || kind.history) {
      match.tier = chosenBefore ? CHOSEN_BEFORE : LIFTED[kind.history!];
      match.lift = weight;
    }
    return match;
  }
  return undefined;
}

function offerShelf(best: BestMatches, shelf: Shelf, step: Step, seen: Set<number>, favorites: Favorites): boolean {
  const { tier, kind } = step;
  const { units, length, folders } = shelf;
  const grade = shelf.type * KINDS_PER_TIER + step.place;
  if (!best.hasRoomFor({ tier, lift: 0, grade, weight: 0, nearness: 0, length })) return false;
  for (let at = 0, count = shelf.sift(kind.sieve, slots); at < count; at++) {
    const slot = slots[at];
    if (!kind.test(units, slot * length, (slot + 1) * length, folders[slot])) continue;
    const file = fileAt(shelf, slot);
    if (seen.has(file) || favorites.byFile.has(file)) continue;
    if (best.offer({ tier, lift: 0, grade, weight: 0, nearness: 0, length, file, kind })) seen.add(file);
  }
  return true;
}

/** `query` is the folded text, to compare with those that history remembers. */
export function rankFiles(
  index: FileIndex,
  plan: MatchPlan,
  favorites: Favorites,
  query: string,
  limit: number,
): Match[] {
  const best = new BestMatches(index, limit, favorites.activeFile);
  const tiers = stepsByTier(plan);
  const steps = tiers.flat();
  for (const favorite of favorites.byFile.values()) {
    const match = matchFavorite(index, steps, favorite, query);
    if (match) best.offer(match);
  }

  const seen = new Set<number>();
  for (const tier of tiers) {
    for (const shelves of index.rankedShelves) {
      for (const step of tier) {
        for (const shelf of shelves) {
          if (suits(step.kind, shelf) && !offerShelf(best, shelf, step, seen, favorites)) return best.sorted();
        }
      }
    }
  }
  return best.sorted();
}
