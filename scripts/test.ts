// Runs the tests: `npm test` all of them, `npm test -- files watch` those whose path holds one of the words.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

/** These build the VSIX, install packages or load the whole machine, so they run last and alone. */
const RUN_ALONE = /^test\/(install|soak|vsix|wine)\//;
const BRIDGE_TESTS = 'vs-bridge/Tests';

const words = process.argv.slice(2);
const isWanted = (file: string): boolean => words.length === 0 || words.some((word) => file.includes(word));

function succeeds(program: string, args: string[]): boolean {
  return spawnSync(program, args, { stdio: 'inherit' }).status === 0;
}

function runNodeTests(files: string[], concurrency: number): boolean {
  const flags = ['--import', 'tsx', '--test', '--test-reporter=spec', `--test-concurrency=${concurrency}`];
  return files.length === 0 || succeeds(process.execPath, [...flags, ...files]);
}

/** Wine now and then loses a key press or a change of focus, so a file that fails there gets a second run. */
function runAlone(file: string): boolean {
  if (runNodeTests([file], 1)) return true;
  if (!file.startsWith('test/wine/')) return false;
  console.log(`${file} failed. Running it once more.`);
  return runNodeTests([file], 1);
}

function runBridgeTests(): boolean {
  if (!isWanted(BRIDGE_TESTS)) return true;
  if (spawnSync('dotnet', ['--version']).status === 0) return succeeds('dotnet', ['test', BRIDGE_TESTS]);
  console.log('Skipped the C# tests: they need the .NET 10 SDK.');
  return !process.env.CI;
}

const files = fs
  .readdirSync('test', { recursive: true, encoding: 'utf8' })
  .map((file) => `test/${file.replaceAll(path.sep, '/')}`)
  .filter((file) => file.endsWith('.test.ts') && isWanted(file))
  .sort();
const alone = files.filter((file) => RUN_ALONE.test(file));
const together = files.filter((file) => !RUN_ALONE.test(file));

const results = [runNodeTests(together, 2), runBridgeTests(), ...alone.map(runAlone)];
process.exitCode = results.every(Boolean) ? 0 : 1;
