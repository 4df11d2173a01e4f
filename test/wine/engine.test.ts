import assert from 'node:assert/strict';
import path from 'node:path';
import { after, before, describe, test } from 'node:test';
import { writeFile } from '../support/scratch.ts';
import { runInside } from './support/inside.ts';
import { cannotRunWine, EXTENSION, startWindows } from './support/windows.ts';

describe("the VSIX's own node.exe and engine under Wine", { skip: cannotRunWine }, () => {
  let windows;
  before(() => (windows = startWindows()));
  after(() => windows?.stop());

  test('files and text, on Windows paths', async (t) => {
    // Wine serves a UNC path from this folder of its prefix, and never from the network.
    writeFile(path.join(windows.prefix, 'dosdevices/unc/mock.invalid/share/Remote.csproj'), '<Project />');
    const variables = { MOCK_SHARE: '\\\\mock.invalid\\share' };
    const report = await runInside(windows, 'test/wine/inside/windows-engine.ts', { variables });
    assert.match(report, /^# pass [1-9]/m);
    for (const [, name] of report.matchAll(/^ok \d+ - (.*)/gm)) t.diagnostic(name);
  });

  test('the short soak', async (t) => {
    const args = [`${EXTENSION}\\engine\\shiftfind.cjs`, '--short'];
    const report = await runInside(windows, 'test/soak/soak.ts', { args });
    assert.match(report, /are level/);
    for (const line of report.trim().split('\n')) t.diagnostic(line);
  });
});
