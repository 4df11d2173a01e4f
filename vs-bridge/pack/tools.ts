import { spawnSync, type SpawnSyncOptions } from 'node:child_process';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const projectFolder: string = fileURLToPath(new URL('../..', import.meta.url));
export const onWindows: boolean = process.platform === 'win32';

/** Downloads and the Harness's Wine prefix. It lies outside the checkout, since a prefix links to the whole disk. */
export const cacheFolder: string = path.join(
  (onWindows ? process.env.LOCALAPPDATA : process.env.XDG_CACHE_HOME) || path.join(os.homedir(), '.cache'),
  'shiftfind-build',
);

/** A failure that its message explains, with no need for a stack. */
export class BuildError extends Error {}

const HOW_TO_GET = {
  dotnet: 'Install the .NET 10 SDK from https://dotnet.microsoft.com/download.',
  mono: "It runs Microsoft's VsixUtil. On Debian or Ubuntu: sudo apt-get install mono-complete",
  wine: 'It runs the Windows programs. On Debian or Ubuntu, `sudo bash .ci/bridge-setup` installs it with the fonts that WPF needs.',
  tar: 'It comes with Linux and with Windows 10 or later; put it on the PATH.',
};

export type Tool = keyof typeof HOW_TO_GET;

export function hasTool(tool: Tool): boolean {
  const { status, stdout } = spawnSync(tool, ['--version'], { encoding: 'utf8' });
  return status === 0 && (tool !== 'dotnet' || parseInt(stdout) >= 10);
}

export function requireTools(tools: Tool[]): void {
  const missing = tools.filter((tool) => !hasTool(tool));
  if (missing.length > 0) {
    throw new BuildError(missing.map((tool) => `${tool} is missing. ${HOW_TO_GET[tool]}`).join('\n'));
  }
}

/** Gives the program's output, which is shown only if it fails. */
export function run(program: string, args: string[], options: SpawnSyncOptions = {}): string {
  const result = spawnSync(program, args, { cwd: projectFolder, maxBuffer: 1 << 26, ...options, encoding: 'utf8' });
  if (result.status !== 0) {
    const output = result.error?.message ?? `${result.stdout ?? ''}${result.stderr ?? ''}`;
    throw new BuildError(`${program} ${args.join(' ')} failed:\n${output}`);
  }
  return result.stdout;
}

/** On Windows npm is a batch file, which only a shell can start, so its script is run instead. */
export function npm(args: string[], cwd: string): string {
  const beside = path.join(path.dirname(process.execPath), 'node_modules/npm/bin/npm-cli.js');
  const script = process.env.npm_execpath ?? (onWindows ? beside : undefined);
  return script ? run(process.execPath, [script, ...args], { cwd }) : run('npm', args, { cwd });
}

/** Builds one project of vs-bridge for release, and gives its output folder. */
export function buildProject(name: string): string {
  const args = ['build', `vs-bridge/${name}`, '-c', 'Release', '--disable-build-servers', '-t:Build'];
  return run('dotnet', [...args, '-getProperty:TargetDir']).trim();
}

export async function main(work: () => void | Promise<void>): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (!(error instanceof BuildError)) throw error;
    console.error(error.message);
    process.exitCode = 1;
  }
}
