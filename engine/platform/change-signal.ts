/** Tells its listeners that something changed, at most once in `gapMs` and always after the last change. */
export class ChangeSignal {
  private readonly listeners = new Set<() => void>();
  private timer: NodeJS.Timeout | undefined;
  private lastFired = -Infinity;

  constructor(private readonly gapMs: number) {}

  listen(listener: () => void): void {
    this.listeners.add(listener);
  }

  raise(): void {
    const delay = Math.max(0, this.lastFired + this.gapMs - performance.now());
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.lastFired = performance.now();
      for (const listener of this.listeners) listener();
    }, delay);
  }

  close(): void {
    this.listeners.clear();
    clearTimeout(this.timer);
  }
}
