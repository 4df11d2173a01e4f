// Abuses one engine while searches go on, then checks that its lists are right and that it has not grown.
// Usage: soak.ts ENGINE_BUNDLE [--short]. It stops by itself, and uses only Node, so that it runs under Wine too.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { createMessageConnection } from 'vscode-jsonrpc/node';
import { plainListing } from '../support/plain-listing.ts';
import { eventually, scratch, writeFile } from '../support/scratch.ts';

const [bundle, flag] = process.argv.slice(2);
const SIZES =
  flag === '--short' ? { rounds: 3, branch: 400, build: 2000 } : { rounds: 6, branch: 10_000, build: 100_000 };
const PATIENCE_MS = 180_000;
const ALL = 1e6;

const root = path.join(scratch({ 'repo/keep/Anchor.cs': 'anchor', 'repo/app/obj/old.o': '' }), 'repo');
const child = spawn(process.execPath, [path.resolve(bundle), 'serve'], { cwd: os.tmpdir() });
child.stderr.on('data', (chunk) => console.error(String(chunk)));
process.on('exit', () => child.kill());
const connection = createMessageConnection(child.stdout, child.stdin);
connection.onClose(() => connection.dispose());
connection.listen();
const call = (method, params = {}) => connection.sendRequest(method, params);

async function writeMany(count, fileAt, content) {
  for (let at = 0; at < count; at++) {
    writeFile(path.join(root, fileAt(at)), content);
    if (at % 50 === 0) await nextTurn();
  }
}

/** Windows refuses to delete or rename what the indexer happens to be reading. */
const insist = (change) => eventually(change, PATIENCE_MS);

/** Half of the files stay and change; the other half go with their folders, and as many come. */
async function switchBranch(branch) {
  await insist(() => fs.promises.rm(path.join(root, 'only'), { recursive: true, force: true }));
  const fileAt = (at) =>
    at % 2 ? `both/m${at % 30}/Shared${at}.cs` : `only/${branch}${at % 40}/deep/${branch}File${at}.cs`;
  await writeMany(SIZES.branch, fileAt, `marker ${branch}\n`);
}

async function vanishAndReturn() {
  await insist(() => fs.renameSync(root, `${root}.away`));
  await sleep(1200);
  await insist(() => fs.renameSync(`${root}.away`, root));
}

async function matchesFreshScan(branch) {
  const files = plainListing(root);
  const { items } = await call('files/search', { query: '*', limit: ALL, wait: true });
  assert.deepEqual(items.map((item) => item.relativePath).sort(), files);
  const { hits } = await call('text/search', { query: `marker ${branch}`, limit: ALL, wait: true });
  assert.deepEqual(
    hits.map((hit) => hit.relativePath).sort(),
    files.filter((file) => !file.startsWith('keep/')),
  );
  assert.equal((await call('workspace/status')).watching, 'on');
}

async function whileSearching(abuse) {
  let searches = 0;
  let isOver = false;
  const abused = abuse().finally(() => (isOver = true));
  for (; !isOver; await sleep(20), searches++) {
    await call('files/search', { query: ['sh', 'file1', 'both shared', 'sahred2'][searches % 4] });
    assert.equal((await call('files/search', { query: 'anchor' })).items[0].relativePath, 'keep/Anchor.cs');
    if (searches % 50 === 0) await call('text/search', { query: 'marker', limit: 10 });
  }
  await abused;
  return searches;
}

async function soak() {
  await call('workspace/open', { path: root });
  await call('files/search', { query: '', wait: true });
  await call('text/search', { query: 'anchor', wait: true });
  const levels = [];
  for (let round = 1; round <= SIZES.rounds; round++) {
    const searches = await whileSearching(async () => {
      await switchBranch(`red${round}x`);
      await writeMany(SIZES.build, (at) => `app/obj/${at % 100}/${at}.o`, '');
      await fs.promises.rm(path.join(root, 'app/obj'), { recursive: true, maxRetries: 10 });
      process.kill((await call('doctor/report')).usage.helperPid, 'SIGKILL');
      await switchBranch(`green${round}x`);
      await vanishAndReturn();
      await switchBranch(`blue${round}x`);
    });
    await eventually(() => matchesFreshScan(`blue${round}x`), PATIENCE_MS);
    const { heldBytes, residentBytes, handles } = (await call('doctor/report')).usage;
    levels.push({ heldBytes, handles });
    const megabytes = (bytes) => `${(bytes / 2 ** 20).toFixed(1)} MB`;
    console.log(
      `round ${round}: ${searches} searches; ${megabytes(heldBytes)} held, ${megabytes(residentBytes)} resident, ${handles} handles`,
    );
  }
  const [first, last] = [levels[0], levels.at(-1)];
  assert.ok(last.heldBytes < first.heldBytes * 1.25 + 2 ** 21, 'memory grew');
  assert.ok(last.handles <= first.handles + 4, 'handles leaked');
  await call('workspace/close');
  console.log('The lists equal a fresh scan, and memory and handles are level.');
}

soak().then(
  () => process.exit(0),
  (error) => {
    console.error(error);
    process.exit(1);
  },
);
