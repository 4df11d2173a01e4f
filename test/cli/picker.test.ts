// The picker in a real terminal.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { describe, test } from 'node:test';
import { engineBundle } from '../../engine/platform/locations.ts';
import { eventually, scratch, skipWithout, writeFile } from '../support/scratch.ts';

const items = Array.from({ length: 30 }, (_, at) => `src/Item${at + 10}.cs`);

async function startPicker(t, files, editor = '') {
  const [root, work] = [scratch(files), scratch()];
  const tmux = (...args) =>
    execFileSync('tmux', ['-u', '-f', '/dev/null', '-S', path.join(work, 'socket'), ...args], { encoding: 'utf8' });
  writeFile(path.join(work, 'run.sh'), `VISUAL='${editor}' EDITOR= "$1" "$2" "$3" >out; echo $? >status; sleep 600`);
  tmux('new-session', '-d', '-x', '100', '-y', '20', '-c', work, 'sh', 'run.sh', process.execPath, engineBundle, root);
  t.after(() => tmux('kill-server'));
  const shows = (pattern, ...flags) => eventually(() => assert.match(tmux('capture-pane', '-p', ...flags), pattern));
  await shows(/files>[^]*in \d+ files? /);
  const ended = () =>
    eventually(() => {
      const [status, out] = ['status', 'out'].map((name) => fs.readFileSync(path.join(work, name), 'utf8'));
      assert.match(status, /\d\n/);
      return [Number(status), out.replaceAll(`${root}/`, '')];
    });
  return { root, tmux, shows, ended, keys: (...keys) => tmux('send-keys', ...keys) };
}

describe(
  'the picker',
  { skip: process.platform === 'win32' ? 'needs tmux' : skipWithout('tmux', spawnSync('tmux', ['-V']).status === 0) },
  () => {
    test('highlights, moves, selects several, prints them and remembers them', async (t) => {
      const { root, keys, shows, ended } = await startPicker(t, items);
      keys('tem');
      await shows(/> Item10\.cs {2}src[^]*30 results in 30 files/);
      await shows(/I.\[[\d;]+m(.\[[\d;]+m)*tem.\[/, '-e');
      keys('NPage', 'NPage', 'Down', 'PPage', 'Up', 'Up');
      await shows(/> Item19\.cs/);
      keys('S-Down', 'Down', 'Down', 'C-Space');
      await shows(/3 selected/);
      keys('Enter');
      assert.deepEqual(await ended(), [0, 'src/Item19.cs\nsrc/Item20.cs\nsrc/Item22.cs\n']);
      assert.match(fs.readFileSync(path.join(root, '.vs/Shiftfind/history.json'), 'utf8'), /Item22.*"tem"/);
    });

    test('keeps its place through a live update, and leaves on Esc', async (t) => {
      const { root, keys, shows, ended } = await startPicker(t, items);
      keys('itemx', 'BSpace');
      await shows(/files> item\n/);
      keys('Down');
      writeFile(path.join(root, 'Item.cs'));
      await shows(/ {2}Item\.cs[^]*> Item11\.cs/);
      keys('Escape');
      assert.deepEqual(await ended(), [1, '']);
    });

    test('opens a pasted line in the editor, with the name as one argument', async (t) => {
      const name = "a $(touch ran) 'b'.cs";
      const { tmux, keys, ended } = await startPicker(t, [name], 'printf "[%s]"');
      tmux('set-buffer', `${name}:7\n`);
      tmux('paste-buffer', '-p');
      keys('Enter');
      assert.deepEqual(await ended(), [0, `[+7][${name}]`]);
    });

    test('searches text after Tab, with its options, and prints the place', async (t) => {
      const { keys, shows, ended } = await startPicker(t, {
        'a.cs': 'one\n  var Canary\x1b[2J;\n',
        'b.cs': 'canary\n',
      });
      keys('Canary', 'Tab');
      await shows(/text> Canary\n> a\.cs:2 +var Canary\uFFFD\[2J;\n {2}b\.cs:1 +canary\n[^]*2 hits\. Up to date/);
      keys('M-c');
      await shows(/1 hit\..*case on/);
      keys('M-e', '(');
      await shows(/Unterminated group/i);
      keys('BSpace', 'Enter');
      assert.deepEqual(await ended(), [0, 'a.cs(2,7)\n']);
    });

    test('draws control codes in a name as text', async (t) => {
      const { keys, shows } = await startPicker(t, ['x\x1b[2J\x9b/evil\x1b]0;title\x07.cs']);
      keys('evil');
      await shows(/> evil\uFFFD\]0;title\uFFFD\.cs {2}x\uFFFD\[2J\uFFFD/);
    });
  },
);
