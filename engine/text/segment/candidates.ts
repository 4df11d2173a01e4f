// Runs a plan on one segment. The catalog gives every list's length, so the shortest are read first, and a list is
// not read at all once that would cost more than verifying the blocks that are left.
import { holdsEverywhere, type Plan } from '../../query/text-plan.ts';
import { allBits, intersect, noBits, unite, type Bits } from './bits.ts';
import type { Catalog } from './catalog.ts';
import { addList } from './postings.ts';
import { columnOf, hashOfRun, hasStripe, stripeOf } from './signatures.ts';

/** Verifying one block, and fetching one list, each take about as long as decoding this many bytes of postings. */
const BYTES_PER_VERIFICATION = 4000;
const BYTES_PER_READ = 4000;
/** A column of the signatures pays for its reading if there are this many blocks to ask about. */
const BLOCKS_PER_COLUMN = 3;
const MAX_COLUMNS = 64;
/** One or two characters whose lists have more bytes a block than this are nearly everywhere. */
const COMMON_BYTES_PER_BLOCK = 3;

export type ReadPostings = (start: number, end: number) => Uint8Array;

/** A plan with its lists looked up. A `cost`, in bytes, of 0 means that no block can match. */
type Step = { cost: number } & ({ kind: 'lists'; from: number; to: number } | { kind: 'and' | 'or'; parts: Step[] });

const NOWHERE: Step = { kind: 'or', parts: [], cost: 0 };
const EVERYWHERE: Step = { kind: 'and', parts: [], cost: Infinity };

function locate(plan: Plan, catalog: Catalog): Step {
  if (plan.kind === 'run' || holdsEverywhere(plan)) return EVERYWHERE;
  if (plan.kind === 'grams') {
    const from = catalog.listFrom(plan.first);
    const to =
      plan.first === plan.last ? from + Number(catalog.grams[from] === plan.first) : catalog.listFrom(plan.last + 1);
    const cost = catalog.listStart(to) - catalog.listStart(from);
    return cost > 64 + COMMON_BYTES_PER_BLOCK * catalog.blockCount ? EVERYWHERE : { kind: 'lists', from, to, cost };
  }
  const parts: Step[] = [];
  for (const part of plan.parts) {
    const step = locate(part, catalog);
    if (step.cost === (plan.kind === 'and' ? 0 : Infinity)) return step;
    if (step.cost > 0 && step.cost < Infinity) parts.push(step);
  }
  if (parts.length === 0) return plan.kind === 'and' ? EVERYWHERE : NOWHERE;
  return {
    kind: plan.kind,
    parts: parts.sort((a, b) => a.cost - b.cost),
    cost: parts.reduce((sum, { cost }) => sum + cost, 0),
  };
}

/** Adds the blocks that pass `step` to `blocks`. Returns at most how many those are. */
function run(step: Step, blocks: Bits, catalog: Catalog, read: ReadPostings): number {
  const { blockCount } = catalog;
  if (step.kind === 'lists') {
    const base = catalog.listStart(step.from);
    const bytes = read(base, catalog.listStart(step.to));
    for (let list = step.from; list < step.to; list++) {
      addList(blocks, blockCount, bytes, catalog.listStart(list) - base, catalog.listStart(list + 1) - base);
    }
    return blockCount;
  }
  if (step.kind === 'or') return step.parts.reduce((sum, part) => sum + run(part, blocks, catalog, read), 0);
  const left = allBits(blockCount);
  const passing = noBits(blockCount);
  let count = blockCount;
  for (const part of step.parts) {
    if (count === 0 || (count < blockCount && part.cost + BYTES_PER_READ > count * BYTES_PER_VERIFICATION)) break;
    run(part, passing.fill(0), catalog, read);
    count = intersect(left, passing);
  }
  unite(blocks, left);
  return count;
}

type SignatureTest = (firstStripe: number, stripeCount: number) => boolean;

/** Reads no more columns than `budget` allows. Undefined if it would pass every block. */
function signatureTest(
  plan: Plan,
  catalog: Catalog,
  read: ReadPostings,
  budget: { columns: number },
): SignatureTest | undefined {
  if (plan.kind === 'grams' || budget.columns < 1) return undefined;
  if (plan.kind === 'run') {
    const hash = hashOfRun(plan.symbols);
    const column = read(catalog.columnStart(columnOf(hash)), catalog.columnStart(columnOf(hash) + 1));
    budget.columns--;
    return (first, count) => hasStripe(column, first + stripeOf(hash, count));
  }
  const tests = plan.parts.flatMap((part) => signatureTest(part, catalog, read, budget) ?? []);
  if (tests.length < (plan.kind === 'or' ? plan.parts.length : 1)) return undefined;
  const decisive = plan.kind === 'or';
  return (first, count) => {
    for (const test of tests) if (test(first, count) === decisive) return decisive;
    return !decisive;
  };
}

export interface Candidates {
  /** Those that the lists let through. */
  blocks: Bits;
  /** Asks a block's signature. It is left until a search comes to the block, which most never do. */
  confirms(block: number): boolean;
}

/** The blocks that may match, or undefined if none can. */
export function findCandidates(plan: Plan, catalog: Catalog, read: ReadPostings): Candidates | undefined {
  const step = locate(plan, catalog);
  if (step.cost === 0) return undefined;
  const blocks = noBits(catalog.blockCount);
  const count = run(
    step.kind === 'and' ? step : { kind: 'and', parts: [step], cost: step.cost },
    blocks,
    catalog,
    read,
  );
  if (count === 0) return undefined;
  const test = signatureTest(plan, catalog, read, { columns: Math.min(count / BLOCKS_PER_COLUMN, MAX_COLUMNS) });
  return {
    blocks,
    confirms(block) {
      const first = catalog.firstStripe(block);
      const stripes = catalog.firstStripe(block + 1) - first;
      return !test || stripes === 0 || test(first, stripes);
    },
  };
}
