// Where a workspace's history and cache live: `.vs/Shiftfind` under its first root. If that cannot be written, or
// came with a clone as a link that leads elsewhere, a folder among the user's own data stands in.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { dataFolder } from './locations.ts';
import { pathKey } from './paths.ts';

function isFolderOrMissing(folder: string): boolean {
  try {
    return fs.lstatSync(folder, { throwIfNoEntry: false })?.isDirectory() ?? true;
  } catch {
    return false;
  }
}

export class WorkspaceStore {
  private readonly inRoot: string;
  private readonly standIn: string;
  private usesStandIn: boolean;

  constructor(private readonly root: string) {
    this.inRoot = path.join(root, '.vs', 'Shiftfind');
    const id = createHash('sha256').update(pathKey(root)).digest('hex').slice(0, 16);
    this.standIn = path.join(dataFolder(), 'workspaces', id);
    this.usesStandIn = fs.existsSync(this.standIn) || !this.isSafe();
  }

  get folder(): string {
    return this.usesStandIn ? this.standIn : this.inRoot;
  }

  /** Creates the folder if need be, and returns it. A root that has gone is not brought back. */
  prepareToWrite(): string {
    if (!this.usesStandIn) {
      fs.accessSync(this.root);
      this.usesStandIn = !this.isSafe() || !this.createInRoot();
    }
    if (this.usesStandIn) fs.mkdirSync(this.standIn, { recursive: true });
    return this.folder;
  }

  private isSafe(): boolean {
    return isFolderOrMissing(path.dirname(this.inRoot)) && isFolderOrMissing(this.inRoot);
  }

  /** Only writing tells whether one can: on Windows, `access` does not look at permissions. */
  private createInRoot(): boolean {
    const probe = path.join(this.inRoot, `probe-${process.pid}.tmp`);
    try {
      if (fs.mkdirSync(this.inRoot, { recursive: true })) {
        fs.writeFileSync(path.join(this.inRoot, '.gitignore'), '*\n', { flag: 'wx' });
      }
      fs.rmSync(probe, { force: true });
      fs.writeFileSync(probe, '', { flag: 'wx' });
      fs.rmSync(probe);
      return true;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ENOSPC') throw error;
      return false;
    }
  }
}
