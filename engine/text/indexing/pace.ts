// How fast bulk indexing may go. It pauses while the user searches, and throttles while the user works.
import { setTimeout as sleep } from 'node:timers/promises';

export const PAUSE_MS = 750;
/** Searches that never stop, such as a program's polling, only throttle after this long. Else it would never end. */
const LONGEST_PAUSE_MS = 3000;
const THROTTLE_MS = 3000;
/** When throttled, one thread works for a slice and then rests this long. */
const REST_MS = 75;
const POLL_MS = 20;

export type Speed = 'full' | 'throttled' | 'paused';

export class Pace {
  /** Those who wait for the index. While there are any, nothing holds it back. */
  waiters = 0;
  /** Shared with the builder threads: 1 tells them to cut a long slice short. */
  readonly interruption = new Int32Array(new SharedArrayBuffer(4));
  private searchingSince = -Infinity;
  private lastSearch = -Infinity;
  private lastActivity = -Infinity;

  constructor(private readonly now: () => number = Date.now) {}

  userSearched(): void {
    if (this.now() - this.lastSearch > PAUSE_MS) this.searchingSince = this.now();
    this.lastSearch = this.now();
    this.signal();
  }

  userWorked(): void {
    this.lastActivity = this.now();
    this.signal();
  }

  get speed(): Speed {
    const now = this.now();
    if (this.waiters > 0) return 'full';
    if (now - this.lastSearch < PAUSE_MS) return now - this.searchingSince < LONGEST_PAUSE_MS ? 'paused' : 'throttled';
    return now - this.lastActivity < THROTTLE_MS ? 'throttled' : 'full';
  }

  /** Resolves when the next slice of work may start. Only a `leading` worker goes on while throttled. */
  async turn(leading: boolean, givesUp: () => boolean): Promise<void> {
    while (this.speed !== 'full' && !givesUp()) {
      const rests = leading && this.speed === 'throttled';
      await sleep(rests ? REST_MS : POLL_MS);
      if (rests) break;
    }
    this.signal();
  }

  private signal(): void {
    Atomics.store(this.interruption, 0, Number(this.speed !== 'full'));
  }
}
