/** A set of small numbers. */
export type Bits = Int32Array;

export function noBits(size: number): Bits {
  return new Int32Array((size + 31) >>> 5);
}

export function allBits(size: number): Bits {
  const bits = noBits(size).fill(-1);
  if (size % 32 !== 0) bits[bits.length - 1] = ~(-1 << (size % 32));
  return bits;
}

export function hasBit(bits: Bits, index: number): boolean {
  return (bits[index >>> 5] & (1 << index)) !== 0;
}

export function setBit(bits: Bits, index: number): void {
  bits[index >>> 5] |= 1 << index;
}

export function clearBit(bits: Bits, index: number): void {
  bits[index >>> 5] &= ~(1 << index);
}

/** The lowest member that is `from` or higher, or -1. */
export function nextBit(bits: Bits, from: number): number {
  let at = from >>> 5;
  if (at >= bits.length) return -1;
  let word = bits[at] & (-1 << from);
  while (word === 0) {
    if (++at === bits.length) return -1;
    word = bits[at];
  }
  return (at << 5) + 31 - Math.clz32(word & -word);
}

/** Keeps in `bits` what is also in `other`, and returns how many that is. */
export function intersect(bits: Bits, other: Bits): number {
  let count = 0;
  for (let at = 0; at < bits.length; at++) {
    let word = (bits[at] &= other[at]);
    if (word === 0) continue;
    word -= (word >>> 1) & 0x55555555;
    word = (word & 0x33333333) + ((word >>> 2) & 0x33333333);
    count += Math.imul((word + (word >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
  }
  return count;
}

export function unite(bits: Bits, other: Bits): void {
  for (let at = 0; at < bits.length; at++) bits[at] |= other[at];
}

export function bytesOf(bits: Bits): Uint8Array {
  return new Uint8Array(bits.buffer, bits.byteOffset, bits.byteLength);
}
