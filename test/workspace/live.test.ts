import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { startEngine } from '../support/engine.ts';
import { eventually, scratch, writeFile } from '../support/scratch.ts';
import { startUnprivileged, unprivileged } from '../support/unprivileged.ts';

async function watched(t, root) {
  const engine = startEngine(t);
  await engine.call('workspace/open', { path: root });
  const status = () => engine.call('workspace/status');
  await eventually(async () => assert.equal((await status()).watching, 'on'));
  await engine.call('workspace/refresh');
  const lists = (...files) => eventually(async () => assert.deepEqual((await engine.find('*')).sort(), files));
  return { ...engine, status, lists, at: (file) => path.join(root, file) };
}

test('a project outside the first root is listed, watched, and known by its folder’s name', async (t) => {
  const top = scratch({ 'app/A.slnx': '<Solution><Project Path="../lib/L.csproj"/></Solution>', 'lib/L.csproj': '' });
  const { find } = await watched(t, path.join(top, 'app/A.slnx'));
  for (const folder of ['app', 'lib']) writeFile(path.join(top, folder, 'Clock.cs'));
  await eventually(async () => assert.deepEqual(await find('clock'), ['Clock.cs', '../lib/Clock.cs']));
  assert.deepEqual([await find('clock /lib/'), await find('lib/clo')], [['../lib/Clock.cs'], ['../lib/Clock.cs']]);
});

test('a change is announced without a search', async (t) => {
  const { notifications, at } = await watched(t, scratch(['a.cs']));
  writeFile(at('b.cs'));
  await eventually(() =>
    assert.ok(notifications.some(({ method, params }) => method === 'workspace/didChange' && params.fileCount === 2)),
  );
});

test('a folder that is moved in, replaced or moved out is followed all the way down', async (t) => {
  const outside = scratch(['one/deep/er/a.cs', 'two/deep/er/b.cs']);
  const { lists, at } = await watched(t, scratch());
  fs.renameSync(path.join(outside, 'one'), at('lib'));
  await lists('lib/deep/er/a.cs');
  fs.renameSync(at('lib'), path.join(outside, 'one'));
  fs.renameSync(path.join(outside, 'two'), at('lib'));
  await lists('lib/deep/er/b.cs');
  writeFile(path.join(outside, 'one/deep/er/not-ours.cs'));
  writeFile(at('lib/deep/er/c.cs'));
  await lists('lib/deep/er/b.cs', 'lib/deep/er/c.cs');
});

test('a file that is saved by renaming and then deleted goes', async (t) => {
  const { lists, at } = await watched(t, scratch(['a.cs', 'b.cs']));
  writeFile(at('a.tmp'));
  fs.renameSync(at('a.tmp'), at('a.cs'));
  fs.rmSync(at('a.cs'));
  await lists('b.cs');
});

test('a root that vanishes keeps its list and says so, and is watched again when it returns', async (t) => {
  const root = path.join(scratch(['root/src/a.cs']), 'root');
  const { lists, status, at } = await watched(t, root);
  fs.renameSync(root, `${root}.away`);
  await eventually(async () => {
    await lists('src/a.cs');
    assert.match((await status()).warnings.join(), /Cannot read .*root: it does not exist/);
  });
  writeFile(at('src/b.cs'));
  await lists('src/b.cs');
  await eventually(async () => assert.deepEqual([(await status()).watching, (await status()).warnings], ['on', []]));
  writeFile(at('src/c.cs'));
  await lists('src/b.cs', 'src/c.cs');
});

test('a killed helper is replaced, and what it missed is found', async (t) => {
  const { lists, call, at } = await watched(t, scratch(['a.cs']));
  const helper = async () => (await call('doctor/report')).usage.helperPid;
  const first = await helper();
  process.kill(first, 'SIGKILL');
  writeFile(at('b.cs'));
  await lists('a.cs', 'b.cs');
  await eventually(async () => assert.ok(![undefined, first].includes(await helper())));
});

test('a linked folder that comes later is listed and watched, until it goes', async (t) => {
  const outside = scratch(['a.cs']);
  const { lists, at } = await watched(t, scratch());
  for (const link of ['first', 'second']) fs.symlinkSync(outside, at(link), 'junction');
  await lists('first/a.cs');
  writeFile(path.join(outside, 'b.cs'));
  await lists('first/a.cs', 'first/b.cs');
  fs.unlinkSync(at('first'));
  await lists('second/a.cs', 'second/b.cs');
});

test('a file under bin appears once git tracks it, and is then watched', async (t) => {
  const root = scratch(['src/bin/main.rs']);
  execFileSync('git', ['init', '-q'], { cwd: root });
  const { lists, at } = await watched(t, root);
  await lists();
  execFileSync('git', ['add', '.'], { cwd: root });
  await lists('src/bin/main.rs');
  fs.rmSync(at('src/bin/main.rs'));
  await lists();
});

test('settings apply by the next search, are stored, and what they let in is watched', async (t) => {
  const { call, lists, home, at } = await watched(t, scratch(['a.cs', 'a.log', 'obj/deep/b.cs']));
  await call('settings/set', { settings: { ignoredFolders: [], ignoredFiles: ['*.LOG'] } });
  assert.deepEqual(
    (await call('files/search', { query: '*' })).items.map((item) => item.name),
    ['a.cs', 'b.cs'],
  );
  writeFile(at('obj/deep/c.cs'));
  await lists('a.cs', 'obj/deep/b.cs', 'obj/deep/c.cs');
  assert.deepEqual((await startEngine(t, { SHIFTFIND_HOME: home }).call('settings/get')).ignoredFiles, ['*.LOG']);
  writeFile(path.join(home, 'settings.json'), '{ "version": 1 }');
  await lists('a.cs', 'a.log');
});

test('a large tree is answered from its snapshot, which a scan then corrects', async (t) => {
  const root = scratch(Array.from({ length: 10_000 }, (_, at) => `d${at % 50}/f${at}.cs`));
  await (await watched(t, root)).stop();
  fs.renameSync(path.join(root, 'd7/f7.cs'), path.join(root, 'd7/renamed.cs'));

  const firstAnswer = async (engine, settings) => {
    const [, { items, complete }] = await Promise.all([
      engine.call('workspace/open', { path: root, settings }),
      engine.call('files/search', { query: '*7.cs', limit: 1e4 }),
    ]);
    return { count: items.length, complete };
  };
  const engine = startEngine(t);
  const { count, complete } = await firstAnswer(engine);
  assert.ok(count === 999 || (count === 1000 && !complete), `${count} files`);
  assert.deepEqual([await engine.find('renamed'), await engine.find('f7.c*')], [['d7/renamed.cs'], []]);
  assert.equal((await firstAnswer(startEngine(t), { ignoredFiles: ['*7.cs'] })).count, 0);
});

for (const env of [{}, { SHIFTFIND_NO_ADDON: '1' }]) {
  test(
    `an unreadable folder is counted, and an unreadable root refused ${JSON.stringify(env)}`,
    unprivileged,
    async (t) => {
      const root = scratch(['a.cs', 'locked/b.cs']);
      fs.chmodSync(root, 0o755);
      fs.chmodSync(path.join(root, 'locked'), 0);
      const engine = startUnprivileged(t, undefined, env);
      await engine.call('workspace/open', { path: root });
      await assert.rejects(
        engine.call('workspace/open', { path: path.join(root, 'locked') }),
        /locked: access is denied/,
      );
      assert.deepEqual(
        [await engine.find('*'), (await engine.call('workspace/status')).unreadableFolders],
        [['a.cs'], 1],
      );
      fs.chmodSync(path.join(root, 'locked'), 0o755);
      const { fileCount, unreadableFolders } = await engine.call('workspace/refresh');
      assert.deepEqual([fileCount, unreadableFolders], [2, 0]);
    },
  );
}

test('where watching fails, the status says so and the list is checked on use', unprivileged, async (t) => {
  const root = scratch(['a.cs']);
  fs.chmodSync(root, 0o755);
  const engine = startUnprivileged(t);
  await engine.call('workspace/open', { path: root });
  await eventually(async () =>
    assert.match((await engine.call('workspace/status')).warnings.join(), /not being watched/),
  );
  writeFile(path.join(root, 'b.cs'));
  await eventually(async () => assert.deepEqual(await engine.find('*'), ['a.cs', 'b.cs']));
});
