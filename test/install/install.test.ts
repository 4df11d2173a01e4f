// Installs what is committed, outside the checkout, as users do.
import assert from 'node:assert/strict';
import { execFileSync, execSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { engineFolder } from '../../engine/platform/locations.ts';
import { scratch, skipWithout } from '../support/scratch.ts';

const checkout = path.resolve(engineFolder, '../..');
const npm = (command, cwd, env = {}) =>
  execSync(`npm ${command}`, { cwd, env: { ...process.env, ...env }, encoding: 'utf8', stdio: 'pipe' });

/** A PATH with Node, npm, git and a shell, and no compiler, make or Python. */
function withoutCompilers() {
  if (process.platform === 'win32') return {};
  const folder = scratch();
  for (const tool of ['node', 'npm', 'git', 'sh', 'env', 'basename', 'sed', 'uname']) {
    fs.symlinkSync(execSync(`command -v ${tool}`, { encoding: 'utf8' }).trim(), path.join(folder, tool));
  }
  return { PATH: folder, CXX: 'c++' };
}

function install(source) {
  const project = scratch({ 'package.json': '{}' });
  npm(`install --prefer-offline "${source}"`, project, withoutCompilers());
  const cwd = scratch({ 'src/Größe.cs': 'one\ncanary\n' });
  const run = (args) =>
    execSync(`"${path.join(project, 'node_modules/.bin/shiftfind')}" ${args}`, { cwd, encoding: 'utf8' });
  const file = path.join(cwd, 'src', 'Größe.cs');
  assert.equal(run('files grosse'), `${file}\n`);
  assert.equal(run('text canary'), `${file}(2,1): canary\n`);
  return { installed: path.join(project, 'node_modules/shiftfind'), report: run('doctor') };
}

test('the tarball installs with no compiler, and carries every addon that was built', () => {
  const folder = scratch();
  npm(`pack --pack-destination "${folder}"`, checkout);
  const { installed, report } = install(path.join(folder, fs.readdirSync(folder)[0]));
  const binaries = (engine) => fs.readdirSync(engine, { recursive: true }).filter((file) => file.endsWith('.node'));
  assert.deepEqual(binaries(path.join(installed, 'dist/engine')), binaries(engineFolder));
  assert.match(report, /^Watcher +on/m);
});

test(
  'a git URL installs with no compiler',
  { skip: skipWithout('a git checkout', fs.existsSync(path.join(checkout, '.git'))) },
  () => {
    const commit = execFileSync('git', ['rev-parse', 'HEAD'], { cwd: checkout, encoding: 'utf8' }).trim();
    assert.match(install(`git+${pathToFileURL(checkout)}#${commit}`).report, /^Watcher +on/m);
  },
);
