// Files whose names are of one length and one type rank. Shelves are searched in rank order, so a search stops as soon
// as it has enough, and a file is added or removed in place, with nothing to sort.
import type { Units } from '../query/units.ts';
import { FEATURE_COUNT, PRESENT, setFeatures, type Sieve } from './features.ts';

/** A file's id is its shelf's number and its slot. The limit also bounds what one growth has to copy. */
export const SLOT_BITS = 15;
export const MAX_SLOTS = 1 << SLOT_BITS;
export const NONE = -1;

export interface ShelfShape {
  /** Of the folded name. */
  length: number;
  type: number;
  /** The names are not ASCII, so their units are wider and their spelling is kept as strings. */
  wide: boolean;
}

const blockWords = new Int32Array(FEATURE_COUNT);

export function resized<Items extends Uint8Array | Uint32Array | Int32Array>(items: Items, length: number): Items {
  const copy = new (items.constructor as new (length: number) => Items)(length);
  copy.set(items.subarray(0, length));
  return copy;
}

export class Shelf implements ShelfShape {
  readonly length: number;
  readonly type: number;
  readonly wide: boolean;
  /** Slots in use or once used. */
  count = 0;
  units: Units;
  /** A bit for each unit of an ASCII name, set where it was a capital. Each name starts on a byte. */
  capitals = new Uint8Array(0);
  spellings: string[] = [];
  /** NONE for a free slot. */
  folders = new Int32Array(0);
  /** The next file of the same folder; in a free slot, the next free slot. */
  next = new Int32Array(0);
  readonly capitalBytes: number;
  private firstFree = NONE;
  /** For each feature a row of `rowWords` words. Built when first needed, so that a scan only copies names. */
  private bits = new Int32Array(0);
  private rowWords = 0;
  private readonly staleBlocks = new Set<number>();
  private builtBlocks = 0;

  constructor(
    readonly number: number,
    shape: ShelfShape,
  ) {
    this.length = shape.length;
    this.type = shape.type;
    this.wide = shape.wide;
    this.units = shape.wide ? new Uint32Array(0) : new Uint8Array(0);
    this.capitalBytes = shape.wide ? 0 : (shape.length + 7) >> 3;
  }

  get isFull(): boolean {
    return this.count === MAX_SLOTS && this.firstFree === NONE;
  }

  /** The caller writes the name into the slot. */
  take(folder: number): number {
    let slot = this.firstFree;
    if (slot !== NONE) {
      this.firstFree = this.next[slot];
    } else {
      slot = this.count++;
      if (slot === this.folders.length) this.reserve(Math.min(MAX_SLOTS, slot + Math.max(32, this.growth())));
    }
    this.folders[slot] = folder;
    if (slot >> 5 < this.builtBlocks) this.staleBlocks.add(slot >> 5);
    return slot;
  }

  release(slot: number): void {
    this.folders[slot] = NONE;
    this.next[slot] = this.firstFree;
    this.firstFree = slot;
    if (this.wide) this.spellings[slot] = '';
    if (slot >> 5 < this.builtBlocks) this.staleBlocks.add(slot >> 5);
  }

  reserve(slots: number): void {
    if (slots === this.folders.length) return;
    this.units = resized(this.units, slots * this.length);
    this.capitals = resized(this.capitals, slots * this.capitalBytes);
    this.folders = resized(this.folders, slots);
    this.next = resized(this.next, slots);
  }

  name(slot: number): string {
    if (this.wide) return this.spellings[slot];
    const codes = new Array<number>(this.length);
    for (let at = 0; at < this.length; at++) {
      const isCapital = (this.capitals[slot * this.capitalBytes + (at >> 3)] >> (at & 7)) & 1;
      codes[at] = (this.units[slot * this.length + at] >> 1) - isCapital * 32;
    }
    return String.fromCharCode(...codes);
  }

  /** Brings the bitsets up to date. */
  prepare(): void {
    const blocks = (this.count + 31) >> 5;
    if (blocks > this.rowWords) this.widenRows(blocks + (this.rowWords >> 3));
    if (this.staleBlocks.size > 0) {
      for (const block of this.staleBlocks) this.buildBlock(block);
      this.staleBlocks.clear();
    }
    while (this.builtBlocks < blocks) this.buildBlock(this.builtBlocks++);
  }

  /** Writes the slots that pass the sieve to `slots`, and returns how many there are. */
  sift(sieve: Sieve, slots: Int32Array): number {
    this.prepare();
    let found = 0;
    for (let block = 0; block < this.builtBlocks; block++) {
      for (let passing = this.siftBlock(sieve, block, -1); passing !== 0; passing &= passing - 1) {
        slots[found++] = (block << 5) + 31 - Math.clz32(passing & -passing);
      }
    }
    return found;
  }

  /** False only if the slot's name surely fails the sieve. */
  passes(sieve: Sieve, slot: number): boolean {
    const isBuilt = slot >> 5 < this.builtBlocks && this.staleBlocks.size === 0;
    return !isBuilt || this.siftBlock(sieve, slot >> 5, 1 << slot) !== 0;
  }

  private siftBlock(sieve: Sieve, block: number, wanted: number): number {
    const { bits, rowWords } = this;
    let passing = wanted & bits[PRESENT * rowWords + block];
    for (let list = 0; list < sieve.length && passing !== 0; list++) {
      const choices = sieve[list];
      let anyMet = 0;
      for (let choice = 0; choice < choices.length; choice++) {
        const needs = choices[choice];
        let met = passing;
        for (let at = 0; at < needs.length && met !== 0; at += 2) {
          met &= bits[needs[at] * rowWords + block] | bits[needs[at + 1] * rowWords + block];
        }
        anyMet |= met;
      }
      passing = anyMet;
    }
    return passing;
  }

  /** A scan fills shelves fast and trims them afterwards; later changes are few. */
  private growth(): number {
    return this.builtBlocks === 0 ? this.count : this.count >> 3;
  }

  private widenRows(rowWords: number): void {
    const bits = new Int32Array(FEATURE_COUNT * rowWords);
    for (let row = 0; row < FEATURE_COUNT && this.rowWords > 0; row++) {
      bits.set(this.bits.subarray(row * this.rowWords, (row + 1) * this.rowWords), row * rowWords);
    }
    this.bits = bits;
    this.rowWords = rowWords;
  }

  private buildBlock(block: number): void {
    const { bits, rowWords, length } = this;
    blockWords.fill(0);
    for (let slot = block << 5, end = Math.min(this.count, slot + 32); slot < end; slot++) {
      if (this.folders[slot] !== NONE)
        setFeatures(blockWords, 1 << slot, this.units, slot * length, (slot + 1) * length);
    }
    for (let row = 0; row < FEATURE_COUNT; row++) bits[row * rowWords + block] = blockWords[row];
  }
}
