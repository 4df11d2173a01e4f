// What clients are told about indexes.
import * as v from 'valibot';

const MAX_ENTRIES = 1000;

const pathText = v.pipe(v.string(), v.maxLength(32_767), v.excludes('\0', 'it holds a NUL character'));

export const entryList = v.pipe(v.array(pathText), v.maxLength(MAX_ENTRIES));

/** Kept with the index, so the same for everyone who uses it. */
export const sharedPropertiesSchema = v.object({
  name: v.pipe(v.string(), v.maxLength(200, 'a name has at most 200 characters')),
  /** The folders that it covers, as the machine that built it spells them. */
  roots: entryList,
  /** File names, folder names, full paths or wildcards to leave out. */
  excludeList: entryList,
  /** The same forms. An inclusion overrides an exclusion; it is no whitelist. */
  includeList: entryList,
  /** `excludeList` replaces the global exclusions, instead of adding to them. */
  ignoreGlobalExclusions: v.boolean(),
  ignoreGlobalInclusions: v.boolean(),
});

/** Kept in this machine's registry, so they can be set for an index that cannot be written. */
export const localPropertiesSchema = v.object({
  /** Each turns stored paths under `from` into this machine's under `to`. */
  mappings: v.pipe(v.array(v.object({ from: pathText, to: pathText })), v.maxLength(MAX_ENTRIES)),
  /** Never scanned or written from this machine. */
  readOnly: v.boolean(),
});

export const propertiesSchema = v.object({ ...sharedPropertiesSchema.entries, ...localPropertiesSchema.entries });

export type SharedProperties = v.InferOutput<typeof sharedPropertiesSchema>;
export type LocalProperties = v.InferOutput<typeof localPropertiesSchema>;
export type IndexProperties = SharedProperties & LocalProperties;
export type Mapping = LocalProperties['mappings'][number];

export type IndexCondition = 'ready' | 'incomplete' | 'readOnly' | 'toBeRecreated' | 'offline' | 'damaged' | 'newer';

export interface IndexInfo extends IndexProperties {
  /** Stays the same through renames and moves. */
  id: string;
  /** The folder that holds its files. */
  location: string;
  sizeBytes: number;
  /** Such as "12.5 MB". */
  sizeText: string;
  fileCount: number;
  state: IndexCondition;
  /** Such as "Ready" or "Marked for recreation". */
  stateText: string;
  /** Why it is offline, damaged or too new. */
  problem?: string;
  /** The solutions and folders that use it, as their primary index or as a secondary one. */
  solutions: string[];
  /** What it is to the open workspace. */
  role?: 'primary' | 'secondary';
}

export interface CheckReport {
  ok: boolean;
  /** Whole sentences. */
  problems: string[];
  /** Whether recreating the index from this machine would mend them. */
  canRepair: boolean;
  /** One sentence, ready to show. */
  summary: string;
}
