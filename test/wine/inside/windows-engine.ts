// Runs on node.exe, under Wine: see ../engine.test.ts.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { runCli, startEngine } from '../../support/engine.ts';
import { eventually, scratch, writeFile } from '../../support/scratch.ts';

const SPELLINGS = {
  'as on disk': (text) => text,
  'in lower case': (text) => text.toLowerCase(),
  'in upper case': (text) => text.toUpperCase(),
};

test('it is Node 22 on Windows, in a folder with a space and an accent, and the addon loads', async (t) => {
  assert.match(process.execPath, /^C:\\.*ë .*node\.exe$/);
  assert.match(scratch(), /^C:\\.*ë /);
  const { addon, lister, nodeVersion } = await startEngine(t).call('initialize');
  assert.deepEqual({ addon, lister }, { addon: true, lister: 'addon' });
  assert.match(nodeVersion, /^v?22\./);
});

test('a byte-order mark ahead of the first message does no harm', async (t) => {
  const engine = startEngine(t);
  engine.child.stdin.write('\uFEFF');
  assert.ok((await engine.call('initialize')).version);
});

for (const [spelling, spell] of Object.entries(SPELLINGS)) {
  for (const env of spelling === 'in lower case' ? [{}, { SHIFTFIND_NO_ADDON: '1' }] : [{}]) {
    test(`scan, live updates and history, on paths ${spelling}${env.SHIFTFIND_NO_ADDON ? ', without the addon' : ''}`, async (t) => {
      const root = scratch(['Src/Café.cs', 'Src/Deep/CartView.cs', 'Src/Cart.cs', 'OBJ/Cart.g.cs', 'App.slnx']);
      writeFile(path.join(root, 'App.slnx'), '<Solution />');
      const engine = startEngine(t, env);
      assert.deepEqual((await engine.call('workspace/open', { path: spell(path.join(root, 'App.slnx')) })).roots, [
        root,
      ]);
      assert.deepEqual(await engine.find('cart'), ['Src/Cart.cs', 'Src/Deep/CartView.cs']);
      const [found] = (await engine.call('files/search', { query: 'cafe', wait: true })).items;
      assert.equal(found.path, path.join(root, 'Src\\Café.cs'));
      assert.deepEqual((await engine.find(`${spell(found.path)}(3,4): error CS1002`))[0], 'Src/Café.cs');

      await eventually(async () => assert.equal((await engine.call('workspace/status')).watching, 'on'));
      writeFile(path.join(root, 'New Földer\\Basket.cs'));
      await eventually(async () => assert.deepEqual(await engine.find('basket'), ['New Földer/Basket.cs']));
      // Wine ignores a rename that changes only the case, so it takes two steps.
      fs.renameSync(path.join(root, 'New Földer\\Basket.cs'), path.join(root, 'moving'));
      fs.renameSync(path.join(root, 'moving'), path.join(root, 'New Földer\\BASKET.cs'));
      await eventually(async () => assert.deepEqual(await engine.find('basket'), ['New Földer/BASKET.cs']));
      fs.rmSync(path.join(root, 'New Földer'), { recursive: true });
      await eventually(async () => assert.deepEqual(await engine.find('basket'), []));

      await engine.call('history/record', { path: spell(path.join(root, 'Src\\Deep\\CartView.cs')), query: 'car' });
      assert.deepEqual(await engine.find('car'), ['Src/Deep/CartView.cs', 'Src/Cart.cs']);
      await engine.stop();
      const next = startEngine(t, env);
      await next.call('workspace/open', { path: root });
      assert.deepEqual(await next.find('car'), ['Src/Deep/CartView.cs', 'Src/Cart.cs']);
    });
  }
}

test('the command line finds files', () => {
  const { status, stdout } = runCli(['files', 'cafe', '--root', scratch(['Src/Café.cs']).toLowerCase()]);
  assert.equal(status, 0);
  assert.match(stdout, /Src[\\/]Café\.cs/);
});
