import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ROOT, searcher } from '../support/memory-index.ts';

const shop = searcher([
  ...[
    'src/Basket.cs',
    'src/Basket.razor',
    'src/Basket.g.cs',
    'src/ui/BasketView.ts',
    'srcgen/Basket.cs',
    'tests/BasketTests.cs',
  ],
  ...['src/StockLevelAlertJob.cs', 'web/checkout/page.tsx', 'web/account/page.tsx', 'web/[id]/(auth).ts', 'C#.md'],
  ...['.editorconfig', 'team.editorconfig', 'notes (3).txt', 'notes.txt', 'PaymentGateway.cs', 'rate_limit_filter.go'],
]);

for (const [query, wanted] of Object.entries({
  'basket .razor .ts': ['src/Basket.razor', 'src/ui/BasketView.ts'],
  'basket .cs -.g.cs -/tests/': ['src/Basket.cs', 'srcgen/Basket.cs'],
  'basket -*.cs -*.ts': ['src/Basket.razor'],
  '\\src\\ui\\': ['src/ui/BasketView.ts'],
  '/SRC/ .cs -.g.cs': ['src/Basket.cs', 'src/StockLevelAlertJob.cs'],
  'b*s.cs': ['tests/BasketTests.cs'],
  '**/ui/*.ts': ['src/ui/BasketView.ts'],
  'notes (*': ['notes (3).txt'],
  'checkout page': ['web/checkout/page.tsx'],
  'page checkout': ['web/checkout/page.tsx'],
  'acc/pa': ['web/account/page.tsx'],
  'checkout/': ['web/checkout/page.tsx'],
  'web checkout': [],
  'nowhere page.tsx': [],
  '[id] (auth)': ['web/[id]/(auth).ts'],
  'notes (3': ['notes (3).txt'],
  'c#': ['C#.md'],
  '.editorconfig': ['.editorconfig', 'team.editorconfig'],
  '.editorc': ['.editorconfig'],
  SLAJ: ['src/StockLevelAlertJob.cs'],
  stoLevAl: ['src/StockLevelAlertJob.cs'],
  'src slaj': ['src/StockLevelAlertJob.cs'],
  'rate limit filter': ['rate_limit_filter.go'],
  pymtgtw: ['PaymentGateway.cs'],
  paymnetgate: ['PaymentGateway.cs'],
  paymemtgate: ['PaymentGateway.cs'],
  gatteway: ['PaymentGateway.cs'],
  '"notes (3).txt"': ['notes (3).txt'],
})) {
  test(`query ${query}`, () => assert.deepEqual(shop(query), wanted));
}

test('a folder filter may hold spaces', () => {
  const find = searcher(['My Docs/a.md', 'Docs/a.md']);
  assert.deepEqual(['a \\my docs\\', 'a "/My Docs/"', '-/My Docs/ a'].map(find), [
    ['My Docs/a.md'],
    ['My Docs/a.md'],
    ['Docs/a.md'],
  ]);
});

test('a half-typed filter or line changes nothing', () => {
  for (const rest of [' -', ' .', ' -.', ' \\', ' -\\', ' -*', ':', '(', '(1,', '#', '#L', ':1:']) {
    assert.deepEqual(shop(`gateway${rest}`), ['PaymentGateway.cs'], rest);
  }
});

test('lines and columns', () => {
  const at = (query) => Object.values(shop.result(query).location ?? {});
  assert.deepEqual(
    [':4', '(4)', '#L4', ':4:', '#L4-L9'].map((rest) => at(`notes.txt${rest}`)),
    Array(5).fill([4]),
  );
  assert.deepEqual(
    [':4:2', '(4,2)', '(4, 2)', '#L4C2'].map((rest) => at(`notes.txt${rest}`)),
    Array(4).fill([4, 2]),
  );
  assert.deepEqual(at('notes (3)'), []);
  assert.deepEqual(at('notes.txt:0'), [1]);
  assert.deepEqual(at(`notes.txt:${'9'.repeat(40)}`), [2 ** 31 - 1]);
  assert.deepEqual(searcher(['a.cs', 'b.cs'], { active: 'b.cs' })('(7)'), ['b.cs']);
  assert.deepEqual(searcher(['a.cs'], { active: 'obj/not-listed.cs' })(':7'), ['obj/not-listed.cs']);
  assert.deepEqual(shop(':7'), []);
});

const pasted = searcher([
  'api/Orders/Ship.cs',
  'old/Ship.cs',
  'Ship.cs',
  'api/api.csproj',
  'My Docs/Read Me.md',
  'lib/job.py',
  'x/com/shop/Tax.java',
  'y/Tax.java',
  'Makefile',
  'ü/größe.ts',
]);

for (const [line, file, ...place] of [
  [
    'C:\\b\\api\\Orders\\Ship.cs(12,5): error CS0103: no such name [C:\\b\\api\\api.csproj]',
    'api/Orders/Ship.cs',
    12,
    5,
  ],
  ['1>Ship.cs(12,5,12,9): warning', 'Ship.cs', 12, 5],
  ['   bei Shop.Ship.Go() in D:\\Program Files (x86)\\Orders\\Ship.cs:Zeile 7.', 'api/Orders/Ship.cs', 7],
  ['   в Shop.Go() в D:\\old\\Ship.cs:строка 8', 'old/Ship.cs', 8],
  ['   在 Shop.Go() 位置 D:\\old\\Ship.cs:行号 9', 'old/Ship.cs', 9],
  ['   konum: Shop.Go() D:\\old\\Ship.cs içinde: satır 10', 'old/Ship.cs', 10],
  ['  File "/srv/lib/job.py", line 31, in run', 'lib/job.py', 31],
  ['\tat com.shop.Tax.add(Tax.java:44)', 'x/com/shop/Tax.java', 44],
  ['    at run (file:///srv/%C3%BC/gr%C3%B6%C3%9Fe.ts:3:14)', 'ü/größe.ts', 3, 14],
  ['[ERROR] /ci/y/Tax.java:[12,5] cannot find symbol', 'y/Tax.java', 12, 5],
  ['make: *** [Makefile:17: all] Error 2', 'Makefile', 17],
  ['old/Ship.cs:21:    return 404;', 'old/Ship.cs', 21],
  ['old/Ship.cs: error 42', 'old/Ship.cs'],
  ['+++ b/old/Ship.cs\t2026-01-02 10:20:30', 'old/Ship.cs'],
  ['diff --git a/old/Ship.cs b/old/Ship.cs', 'old/Ship.cs'],
  ['\tmodified:   old/Ship.cs', 'old/Ship.cs'],
  ['https://example.com/o/r/blob/main/My%20Docs/Read%20Me.md?plain=1#L5-L9', 'My Docs/Read Me.md', 5],
  ['https://example.com/o/_git/r?path=%2Fold%2FShip.cs&version=GBmain&line=6&lineEnd=7', 'old/Ship.cs', 6],
  ['{"file": "C:\\\\b\\\\old\\\\Ship.cs"}', 'old/Ship.cs'],
  ['\\\\server\\share\\MY DOCS\\read me.md', 'My Docs/Read Me.md'],
  ['/home/other/Ship.cs', 'Ship.cs'],
  [`${ROOT}/Ship.cs:2`, 'Ship.cs', 2],
  ['..\\..\\old\\Ship.cs', 'old/Ship.cs'],
]) {
  test(`pasted ${line}`, () => {
    const { items, location } = pasted.result(line);
    assert.deepEqual([items[0]?.relativePath, ...Object.values(location ?? {})], [file, ...place]);
  });
}

test('names that contain the query rank by history, type, exact name, start, length and alphabet', () => {
  const wanted = ['x/sitemap.gif', 'Map.cs', 'MapA.cs', 'MapB.cs', 'Mapper.cs', 'Bitmap.cs', 'map.png', 'MyAppPage.cs'];
  assert.deepEqual(searcher(wanted.toReversed(), { used: { 'x/sitemap.gif': 1 } })('map'), wanted);
});

test('a whole name and a pasted path beat history, and a remembered query beats more opens', () => {
  const find = searcher(['a/Job.cs', 'b/Job.cs', 'BatchJob.cs', 'JobQueue.cs'], {
    used: { 'BatchJob.cs': 9, 'b/Job.cs': 5, 'JobQueue.cs': [1, 'job'] },
  });
  assert.deepEqual(find('job.cs').slice(0, 3), ['b/Job.cs', 'a/Job.cs', 'BatchJob.cs']);
  assert.equal(find('/elsewhere/a/Job.cs')[0], 'a/Job.cs');
  assert.deepEqual(find('job'), ['JobQueue.cs', 'BatchJob.cs', 'b/Job.cs', 'a/Job.cs']);
});

test('capitals and history speak for initials', () => {
  const files = ['Scattered.cs', 'CacheAgeTest.cs'];
  assert.deepEqual(searcher(files)('cat'), files);
  assert.deepEqual(searcher(files)('CAT'), files.toReversed());
  assert.deepEqual(searcher(files, { used: { 'CacheAgeTest.cs': 1 } })('cat'), files.toReversed());
  assert.equal(searcher(['Cat.cs', ...files])('CAT')[0], 'Cat.cs');
});

test('the active file brings its neighbours and its namesakes forward', () => {
  const many = Array.from({ length: 600 }, (_, at) => `bulk/${at}.bin`);
  const files = [
    'a/View.cs',
    'b/View.cs',
    'b/ViewModel.cs',
    'b/Invoicing.cs',
    't/InvoicingTests.cs',
    't/AllTests.cs',
    ...many,
  ];
  const find = searcher(files, { active: 'b/Invoicing.cs' });
  assert.deepEqual(find('vie').slice(0, 3), ['b/View.cs', 'b/ViewModel.cs', 'a/View.cs']);
  assert.deepEqual(find('tests'), ['t/InvoicingTests.cs', 't/AllTests.cs']);
});

test('highlights count units of the name as it is spelled', () => {
  const marked = (name, query) =>
    searcher([name])
      .result(query)
      .items[0].highlights.map((range) => name.slice(...range));
  assert.deepEqual(marked('İİ😀Straße.cs', 'strasse'), ['Straße']);
  assert.deepEqual(marked('cafe\u0301s.md', 'CAFÉ'), ['cafe\u0301']);
  assert.deepEqual(marked('ΟΔΟΣ.txt', 'οδος'), ['ΟΔΟΣ']);
  assert.deepEqual(marked('Łódź.cs', 'lodz'), ['Łódź']);
  assert.deepEqual(marked('StockLevelAlert.cs', 'stLeA'), ['St', 'Le', 'A']);
  assert.deepEqual(marked('TestCart.cs', 't*c*.cs'), ['T', 'C', '.cs']);
});

test('patterns that make a backtracking matcher explode are answered', () => {
  const find = searcher([`${'a'.repeat(250)}.cs`, `${'a_'.repeat(120)}.cs`]);
  assert.deepEqual(find(`${'*a'.repeat(100)}*b`), []);
  assert.deepEqual(find(`${'a'.repeat(29)}bb`), []);
});

test('a query past the limit is refused with its length', () => {
  assert.deepEqual(shop('q'.repeat(4096)), []);
  assert.throws(() => shop('q'.repeat(4097)), /4,097 characters, and the limit is 4,096/);
});
