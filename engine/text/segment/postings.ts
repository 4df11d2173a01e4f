// A segment's postings start with one list for each gram that occurs in it, end to end in the order of the grams.
// A list names the blocks that hold its gram, in whichever of two forms is shorter:
//
//   a bitmap   exactly ceil(B / 8) bytes, where B is the number of blocks; block 0 is the lowest bit
//   steps      fewer bytes than that: each block less the one before it (-1 before the first), in 7-bit groups,
//              lowest first, with the top bit set on all but the last. Blocks 0, 2 and 300 are 01 02 AA 02.
import { bytesOf, noBits, type Bits } from './bits.ts';
import { encodeCatalog, type CatalogParts } from './catalog.ts';
import type { SignatureWriter } from './signatures.ts';

export interface EncodedSegment {
  catalog: Uint8Array;
  postings: Uint8Array;
}

export interface Postings {
  /** Ascending. */
  grams: Uint32Array;
  listLengths: Uint32Array;
  postings: Uint8Array;
}

export interface PostingsBuilder {
  /** About how much memory it has taken. */
  readonly byteCount: number;
  /**
   * `bytes` is valid UTF-8. Two line feeds are imagined on each side of the block, so that every symbol starts a
   * gram. It also sets the block's signature in `words`. Returns the number of line ends in the block.
   */
  addBlock(
    bytes: Uint8Array,
    start: number,
    end: number,
    words: Int32Array,
    firstStripe: number,
    stripeCount: number,
  ): number;
  /** Leaves it empty. The postings end in `spareBytes` that are not written yet. */
  finish(spareBytes: number): Postings;
}

export function encodeSegment(
  parts: Omit<CatalogParts, keyof Postings>,
  lists: Pick<PostingsBuilder, 'finish'>,
  signatures: SignatureWriter,
): EncodedSegment {
  const { postings, grams, listLengths } = lists.finish(signatures.byteCount);
  signatures.finishInto(postings);
  return { catalog: encodeCatalog({ ...parts, grams, listLengths }), postings };
}

function bitmapBytes(blockCount: number): number {
  return (blockCount + 7) >>> 3;
}

function addSteps(bits: Bits, bytes: Uint8Array, start: number, end: number): void {
  for (let at = start, block = -1; at < end;) {
    let step = bytes[at++];
    if (step > 127) {
      step &= 127;
      for (let shift = 7, more = true; more && at < end; shift += 7) {
        more = bytes[at] > 127;
        step |= (bytes[at++] & 127) << shift;
      }
    }
    block += step;
    bits[block >>> 5] |= 1 << block;
  }
}

/** Adds to `bits` the blocks of the list from `start` to `end`. */
export function addList(bits: Bits, blockCount: number, bytes: Uint8Array, start: number, end: number): void {
  if (end - start !== bitmapBytes(blockCount)) return addSteps(bits, bytes, start, end);
  let word = 0;
  let at = start;
  for (; at + 4 <= end; at += 4)
    bits[word++] |= bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
  for (let shift = 0; at < end; at++, shift += 8) bits[word] |= bytes[at] << shift;
}

/** Takes each list as steps, and turns it into a bitmap where that is no longer. */
export class PostingsWriter {
  bytes: Uint8Array;
  length = 0;
  private listStart = 0;
  private readonly grams: number[] = [];
  private readonly listLengths: number[] = [];
  private readonly bitmap: Bits;
  private readonly bitmapView: Uint8Array;

  constructor(
    private readonly blockCount: number,
    expectedBytes: number,
  ) {
    this.bytes = new Uint8Array(expectedBytes + blockCount);
    this.bitmap = noBits(blockCount);
    this.bitmapView = bytesOf(this.bitmap).subarray(0, bitmapBytes(blockCount));
  }

  addStep(step: number): void {
    for (; step > 127; step >>>= 7) this.bytes[this.length++] = step | 128;
    this.bytes[this.length++] = step;
  }

  endList(gram: number): void {
    if (this.length === this.listStart) return;
    if (this.length - this.listStart >= this.bitmapView.length) {
      addSteps(this.bitmap.fill(0), this.bytes, this.listStart, this.length);
      this.bytes.set(this.bitmapView, this.listStart);
      this.length = this.listStart + this.bitmapView.length;
    }
    this.grams.push(gram);
    this.listLengths.push(this.length - this.listStart);
    this.listStart = this.length;
    // A step takes no more bytes than it is long.
    this.reserve(this.blockCount);
  }

  private reserve(room: number): void {
    if (this.length + room <= this.bytes.length) return;
    const larger = new Uint8Array(Math.ceil(this.bytes.length * 1.25) + room);
    larger.set(this.bytes);
    this.bytes = larger;
  }

  finish(spareBytes: number): Postings {
    this.reserve(spareBytes);
    const postings = this.bytes.subarray(0, this.length + spareBytes);
    return { grams: new Uint32Array(this.grams), listLengths: new Uint32Array(this.listLengths), postings };
  }
}
