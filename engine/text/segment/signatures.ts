// Common words have only common grams, so the lists let a phrase of them through in thousands of blocks. Each block
// therefore also has a signature: a Bloom filter of its runs of five symbols, which turns about four in five away.
//
// A signature is some stripes of 2048 bits, one for each 4 KB of the block, so that about half of its bits are set
// whatever its size. Stripes are numbered through the segment. They are stored after the lists, by column: first
// bit 0 of every stripe, padded to 32 bits, then bit 1, and so on. A search reads one column for each run.
// native/text_postings.cc sets the same bits as `setRun`.

export const COLUMNS = 2048;

export function stripesFor(blockBytes: number): number {
  return (blockBytes + 1024) >>> 12;
}

export function columnBytes(stripeCount: number): number {
  return 4 * ((stripeCount + 31) >>> 5);
}

export function hashOfRun(run: number): number {
  return Math.imul(run << 2, 0x9e3779b1);
}

export function columnOf(hash: number): number {
  return (hash >>> 18) % COLUMNS;
}

/** Which of a block's stripes has the bit. For up to eight, the top three bits decide, so a small table can gather them. */
export function stripeOf(hash: number, stripeCount: number): number {
  const fraction = ((hash >>> 29) << 13) | (stripeCount > 8 ? (hash >>> 5) & 0x1fff : 0);
  return Math.imul(fraction, stripeCount) >>> 16;
}

export function hasStripe(column: Uint8Array, stripe: number): boolean {
  return (column[stripe >>> 3] & (1 << (stripe & 7))) !== 0;
}

/** `words` are a SignatureWriter's. */
export function setRun(words: Int32Array, firstStripe: number, stripeCount: number, run: number): void {
  const hash = hashOfRun(run);
  const stripe = firstStripe + stripeOf(hash, stripeCount);
  words[(stripe >>> 5) * COLUMNS + columnOf(hash)] |= 1 << stripe;
}

export class SignatureWriter {
  /** A word for each column of the first 32 stripes, then of the next 32, so that a block's bits lie close together. */
  words: Int32Array;
  stripeCount = 0;

  constructor(expectedBytes: number) {
    this.words = new Int32Array(expectedBytes >>> 2);
  }

  get byteCount(): number {
    return COLUMNS * columnBytes(this.stripeCount);
  }

  /** Returns the number of the first. */
  addStripes(count: number): number {
    this.stripeCount += count;
    if (this.byteCount > this.words.byteLength) {
      const larger = new Int32Array(this.byteCount >>> 1);
      larger.set(this.words);
      this.words = larger;
    }
    return this.stripeCount - count;
  }

  /** Writes the columns over the end of `postings`, and is then empty. */
  finishInto(postings: Uint8Array): void {
    const { words, byteCount } = this;
    const target = new DataView(postings.buffer, postings.byteOffset + postings.length - byteCount, byteCount);
    const length = byteCount / COLUMNS;
    // Sixteen columns at a time share a cache line.
    for (let first = 0; first < COLUMNS; first += 16) {
      for (let at = 0; at < length; at += 4) {
        for (let column = first; column < first + 16; column++) {
          target.setInt32(column * length + at, words[(at >>> 2) * COLUMNS + column], true);
        }
      }
    }
    words.fill(0, 0, byteCount >>> 2);
    this.stripeCount = 0;
  }
}
