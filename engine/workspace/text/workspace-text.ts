import type { TextHost } from '../text-host.ts';

export class WorkspaceText {
  constructor(readonly host: TextHost) {}

  /** Called once, when the first file list is complete and only in a live workspace. */
  start(): void {}

  settingsChanged(): void {}

  /** Called at each file search, so that indexing can make way. It must cost next to nothing. */
  userIsSearching(): void {}

  /** Lines for `shiftfind doctor`. */
  report(): Promise<string[]> {
    return Promise.resolve([]);
  }

  /** Called before the helper is killed. */
  close(): Promise<void> {
    return Promise.resolve();
  }
}
