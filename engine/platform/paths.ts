import path from 'node:path';

/** Equal for two spellings of one path on this platform. */
export function pathKey(file: string): string {
  return process.platform === 'win32' ? file.toUpperCase() : file;
}

export function sameButForCase(a: string, b: string): boolean {
  return a.normalize().toUpperCase() === b.normalize().toUpperCase();
}

export function withTrailingSeparator(folder: string): string {
  return folder.endsWith(path.sep) ? folder : folder + path.sep;
}

export function toForwardSlashes(file: string): string {
  return path.sep === '/' ? file : file.replaceAll('\\', '/');
}

export function toNativeSlashes(file: string): string {
  return path.sep === '/' ? file : file.replaceAll('/', '\\');
}

/** The `/`-separated way from `folder` down to `file`: '' for the folder itself, undefined if outside. Both are absolute. */
export function pathUnder(folder: string, file: string): string | undefined {
  if (pathKey(file) === pathKey(folder)) return '';
  const prefix = withTrailingSeparator(folder);
  if (pathKey(file.slice(0, prefix.length)) !== pathKey(prefix)) return undefined;
  return toForwardSlashes(file.slice(prefix.length));
}

export function isWithin(folder: string, file: string): boolean {
  return pathUnder(folder, file) !== undefined;
}

/** `\\server\share`, in either slash. Merely looking at one makes Windows send the user's credentials there. */
export function isNetworkPath(file: string): boolean {
  return /^[\\/]{2}/.test(file) && !/^[\\/]{2}[?.][\\/][a-z]:/i.test(file);
}

/** Those of `paths` that lie inside none of the others, each once and in the order given. */
export function outermost(paths: readonly string[]): string[] {
  const keys = new Set(paths.map(pathKey));
  const taken = new Set<string>();
  return paths.filter((file) => {
    const key = pathKey(file);
    for (let at = key; at !== path.dirname(at); at = path.dirname(at)) {
      if (keys.has(path.dirname(at))) return false;
    }
    return !taken.has(key) && Boolean(taken.add(key));
  });
}
