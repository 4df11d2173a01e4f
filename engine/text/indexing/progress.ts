// What passes between the engine, the helper and a keeper thread.
import { NotificationType, RequestType } from 'vscode-jsonrpc/node';
import type { Mapping } from '../placement.ts';
import type { SkippedCounts } from '../results.ts';
import type { Manifest } from '../store/manifest.ts';
import type { Coverage, IndexSettings } from './rules.ts';

/** An index to keep current. */
export interface KeepOrder {
  folder: string;
  /** The registry's copy, from which a damaged manifest is restored. */
  manifest: Manifest;
  mappings: Mapping[];
  settings: IndexSettings;
  /** Without this there is one scan, and no watching. */
  live: boolean;
}

export interface Progress {
  phase: 'scanning' | 'indexing' | 'upToDate' | 'error';
  /** False while another process has the lock. */
  writer: boolean;
  queued: number;
  indexed: number;
  skipped: SkippedCounts;
  /** Files whose content this writer has read. */
  filesRead: number;
  /** Changes with each commit that changes what a search finds. */
  revision: string;
  /** A sentence on how this run began. */
  notice?: string;
  /** Sentences, about no index by name. */
  warnings: string[];
  /** With 'error': why, in words that can follow a colon. */
  error?: { cause: string; kind: 'missing' | 'unwritable' | 'other' };
}

export function startingProgress(): Progress {
  const skipped = { tooLarge: 0, unreadable: 0, binary: 0 };
  return { phase: 'scanning', writer: false, queued: 0, indexed: 0, skipped, filesRead: 0, revision: '', warnings: [] };
}

/** The watcher may only be used on the helper's main thread, so a keeper asks for it. */
export interface WatchOrder {
  folders: string[];
  skippedFolders: string[];
  coverage: Coverage;
}

export type KeeperEvent = { progress: Progress } | { watch: WatchOrder | undefined };

/** What the engine can ask of a keeper, besides an order. */
export type Nudge = 'userSearched' | 'userWorked' | 'refreshChanged' | 'refreshAll' | 'suspectDamage' | 'reread';

/** Between the engine and the helper. An `id` names one order, for as long as it stands. */
export const messages = {
  keep: new NotificationType<{ id: string; order: KeepOrder }>('indexing/keep'),
  nudge: new NotificationType<{ id: string; nudge: Nudge }>('indexing/nudge'),
  catchUp: new RequestType<{ id: string }, Progress | null, void>('indexing/catchUp'),
  release: new RequestType<{ id: string }, void, void>('indexing/release'),
  progress: new NotificationType<{ id: string; progress: Progress }>('indexing/progress'),
};
