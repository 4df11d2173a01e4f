// Native binaries. The VSIX has no node_modules, so it carries them in native/<platform>-<arch>/ beside the bundles.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type Watcher from '@parcel/watcher';
import type * as Sqlite from '@photostructure/sqlite';
import { engineFolder } from './locations.ts';
import { log } from './log.ts';

const load = createRequire(import.meta.url);

function carried(name: string): string | undefined {
  const file = path.join(engineFolder, 'native', `${process.platform}-${process.arch}`, `${name}.node`);
  return fs.existsSync(file) ? file : undefined;
}

let addon: { exports: unknown } | undefined;

/** Our own addon, or undefined where it is absent, cannot load or is switched off. Callers name the part they use. */
export function loadAddon<Exports>(): Exports | undefined {
  if (process.env.SHIFTFIND_NO_ADDON) return undefined;
  if (!addon) {
    addon = { exports: undefined };
    const file = carried('shiftfind');
    try {
      if (file) addon.exports = load(file);
    } catch (error) {
      log(`The addon ${file} did not load`, error);
    }
  }
  return addon.exports as Exports | undefined;
}

/** The bare binding in either case, so that the VSIX runs what the tests ran. */
export function loadSqlite(): Pick<typeof Sqlite, 'DatabaseSync'> {
  const file = carried('sqlite');
  const binding: unknown = file ? load(file) : (load('@photostructure/sqlite') as { default: unknown }).default;
  return binding as Pick<typeof Sqlite, 'DatabaseSync'>;
}

/** The binding and the package's wrapper take the same arguments, as long as `ignore` is not used. */
export interface WatcherBinding {
  subscribe(folder: string, callback: Watcher.SubscribeCallback, options: WatcherOptions): Promise<unknown>;
  unsubscribe(folder: string, callback: Watcher.SubscribeCallback, options: WatcherOptions): Promise<unknown>;
}

export interface WatcherOptions {
  backend?: Watcher.BackendType;
  /** Absolute and literal, unlike `ignore`, which takes `[id]` for a glob. */
  ignorePaths?: string[];
}

export function loadWatcher(): WatcherBinding {
  return load(carried('watcher') ?? '@parcel/watcher') as WatcherBinding;
}
