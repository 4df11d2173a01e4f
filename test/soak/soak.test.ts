import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { test } from 'node:test';
import { engineBundle } from '../../engine/platform/locations.ts';

test('the short soak', () => {
  const args = ['--import', 'tsx', 'test/soak/soak.ts', engineBundle, '--short'];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8', timeout: 900_000 });
  assert.equal(status, 0, stdout + stderr);
  assert.match(stdout, /are level/);
});
