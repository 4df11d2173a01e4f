import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import { runInside } from './support/inside.ts';
import { cannotRunWine, startWindows } from './support/windows.ts';

describe("text search on the VSIX's own node.exe under Wine", { skip: cannotRunWine }, () => {
  let windows;
  before(() => (windows = startWindows()));
  after(() => windows?.stop());

  for (const file of ['text/windows', 'text/search', 'indexes/manage', 'indexes/sharing']) {
    test(file, async (t) => {
      const report = await runInside(windows, `test/${file}.test.ts`);
      assert.match(report, /^# pass [1-9]/m);
      for (const [, name] of report.matchAll(/^ok \d+ - (.*)/gm)) t.diagnostic(name);
    });
  }
});
