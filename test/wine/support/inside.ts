import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { EXTENSION, USER_FOLDER } from './windows.ts';

/**
 * Runs a TypeScript program on the VSIX's node.exe, and gives its output if it succeeds. It is bundled into the VSIX's
 * engine folder, so test/support starts the shipped engine, over Windows pipes.
 */
export async function runInside(windows, entry, { args = [], variables = {} } = {}) {
  const script = `${EXTENSION}\\engine\\${path.basename(entry, '.ts')}.cjs`;
  await build({
    entryPoints: [entry],
    outfile: windows.local(script),
    bundle: true,
    platform: 'node',
    format: 'cjs',
    mainFields: ['module', 'main'],
    define: { 'import.meta.url': 'bundleUrl' },
    banner: { js: 'const bundleUrl = require("node:url").pathToFileURL(__filename).href;' },
  });

  // Wine takes TEMP from its registry, so it is set from within. node.exe cannot write to a Unix pipe.
  const temp = `${USER_FOLDER}\\Temp`;
  windows.write(temp, { 'use.cjs': 'process.env.TEMP = __dirname;' });
  const outputFile = windows.local(`${script}.txt`);
  const output = fs.openSync(outputFile, 'w');
  const node = [`${EXTENSION}\\engine\\x64\\node.exe`, '--require', `${temp}\\use.cjs`, '--test-reporter=tap'];
  const env = { ...windows.env, NODE_TEST_CONTEXT: undefined, ...variables };
  const child = spawn('wine', [...node, script, ...args], { env, stdio: ['ignore', output, output], timeout: 600_000 });
  const [status] = await once(child, 'exit');

  const report = fs.readFileSync(outputFile, 'utf8');
  assert.equal(status, 0, report);
  return report;
}
