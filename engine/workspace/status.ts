export interface WorkspaceStatus {
  /** Empty when no workspace is open. */
  roots: string[];
  fileCount: number;
  /** False while a scan or a known change is still to be applied. */
  complete: boolean;
  /** With 'failed', the list is checked again when it is used. */
  watching: 'starting' | 'on' | 'failed' | 'off';
  unreadableFolders: number;
  /** Whole sentences, ready to show. */
  warnings: string[];
}

export const NO_WORKSPACE: WorkspaceStatus = {
  roots: [],
  fileCount: 0,
  complete: true,
  watching: 'off',
  unreadableFolders: 0,
  warnings: [],
};
