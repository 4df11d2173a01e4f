import { after, before, describe, test } from 'node:test';
import { runInside } from './support/inside.ts';
import { cannotRunWine, startWindows } from './support/windows.ts';

describe("the VSIX's own node.exe and engine under Wine", { skip: cannotRunWine }, () => {
  let windows;
  before(() => (windows = startWindows()));
  after(() => windows?.stop());

  test('files', (t) => runInside(t, windows, 'test/wine/inside/windows-engine.ts'));
});
