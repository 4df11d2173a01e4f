// `npm run package`: makes dist/Shiftfind.vsix.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { buildHost, shellLayout } from './halves.ts';
import { vsixManifestXml } from './manifest.ts';
import { thirdPartyNotices } from './notices.ts';
import { main, onWindows, projectFolder, requireTools } from './tools.ts';
import { packVsix, VSIX_NAME } from './vsix-util.ts';
import { engineLayout, type Layout } from './windows-engine.ts';

function packInto(work: string): Uint8Array {
  const inProject = (file: string): string => path.join(projectFolder, file);
  const generated = (name: string, text: string): [string, string] => {
    fs.writeFileSync(path.join(work, name), text);
    return [name, path.join(work, name)];
  };

  const engine = engineLayout(['x64', 'arm64']);
  if (!engine.has('engine/native/win32-x64/shiftfind.node')) {
    const compiler = onWindows ? "MinGW-w64's g++ (from MSYS2)" : 'g++-mingw-w64-x86-64-posix';
    console.warn(
      `The Windows addon was not built, so this VSIX will scan more slowly. Install ${compiler} and build again.`,
    );
  }
  const host = buildHost();
  const pkgdef = fs.readFileSync(inProject('vs-bridge/Shell/Shiftfind.pkgdef'), 'utf8');
  const layout: Layout = new Map([
    ...shellLayout(),
    ...host.layout,
    ...engine,
    generated('Shiftfind.pkgdef', pkgdef.replace(/\r?\n/g, '\r\n')),
    generated('ThirdPartyNotices.txt', thirdPartyNotices(host.nugetFolders)),
    ['LICENSE.txt', inProject('LICENSE')],
    ['icon.png', inProject('vs-bridge/pack/icon.png')],
  ]);
  return packVsix(layout, vsixManifestXml(), host.buildTools, work);
}

await main(() => {
  requireTools(onWindows ? ['dotnet', 'tar'] : ['dotnet', 'tar', 'mono']);
  const work = fs.mkdtempSync(path.join(os.tmpdir(), 'shiftfind-vsix-'));
  try {
    const vsix = packInto(work);
    fs.writeFileSync(path.join(projectFolder, 'dist', VSIX_NAME), vsix);
    console.log(`dist/${VSIX_NAME}, ${(vsix.length / 1e6).toFixed(1)} MB`);
  } finally {
    fs.rmSync(work, { recursive: true, force: true });
  }
});
