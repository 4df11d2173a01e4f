import assert from 'node:assert/strict';
import { test } from 'node:test';
import { findRecent } from '../../engine/workspace/recent.ts';

const entries = [
  '%UserProfile%\\src\\WebShop\\WebShop.sln|{00000000-0000-0000-0000-000000000000}|False|WebShop|{0}|',
  null,
  '|no path',
  'D:\\work\\Café\\',
  'c:\\users\\me\\src\\webshop\\webshop.sln',
  '\\\\offline\\share\\Tool.csproj|x',
];
const find = (query) => findRecent(entries, query, { USERPROFILE: 'C:\\Users\\Me' });

test('entries are parsed, expanded and listed once, the most recent first', () => {
  assert.deepEqual(
    find('').map(({ path, name, kind }) => [path, name, kind]),
    [
      ['C:\\Users\\Me\\src\\WebShop\\WebShop.sln', 'WebShop.sln', 'solution'],
      ['D:\\work\\Café', 'Café', 'folder'],
      ['\\\\offline\\share\\Tool.csproj', 'Tool.csproj', 'project'],
    ],
  );
});

test('every word must be in the name or the path', () => {
  const shown = (query) => find(query).map(({ name, highlights }) => [name, ...highlights]);
  assert.deepEqual(shown('cafe'), [['Café', [0, 4]]]);
  assert.deepEqual(shown('offline/share tool'), [['Tool.csproj', [0, 4]]]);
  assert.deepEqual(shown('WS'), [['WebShop.sln', [0, 1], [3, 4]]]);
  assert.deepEqual(shown('shop work'), []);
});
