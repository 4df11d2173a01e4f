// Microsoft's packer, which validates the manifest and writes the installer's own catalogues.
import fs from 'node:fs';
import path from 'node:path';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { BuildError, onWindows, run } from './tools.ts';
import { copyLayout, type Layout } from './windows-engine.ts';

export const VSIX_NAME = 'Shiftfind.vsix';

/** The installer fails on other characters, and on long paths under a long user name. */
const SAFE_PATH = /^[\w./-]{1,96}\.\w+$/;

/** The package has both tools/vssdk and tools/VSSDK, which are one folder only on Windows. */
function mergeTools(buildTools: string, folder: string): void {
  for (const name of ['vssdk', 'VSSDK']) fs.cpSync(path.join(buildTools, 'tools', name), folder, { recursive: true });
}

/** Under Mono, `extensionDir` gets a forward slash before its last part. */
function withWindowsSeparators(json: Uint8Array): Uint8Array {
  return strToU8(strFromU8(json).replace(/"extensionDir":"[^"]*"/g, (entry) => entry.replaceAll('/', '\\\\')));
}

/** Gives the bytes of the VSIX. `work` is an empty folder. */
export function packVsix(layout: Layout, manifestXml: string, buildTools: string, work: string): Uint8Array {
  const unsafe = [...layout.keys()].find((target) => !SAFE_PATH.test(target));
  if (unsafe) throw new BuildError(`${unsafe} cannot be a path in a VSIX.`);

  mergeTools(buildTools, path.join(work, 'tools'));
  copyLayout(layout, path.join(work, 'files'));
  const files = [...layout.keys()].map((target) => ({
    path: path.join('files', target),
    targetPath: path.basename(target),
    vsixSubPath: target.includes('/') ? path.normalize(path.dirname(target)) : '',
    culture: '',
    installRoot: '',
  }));
  fs.writeFileSync(path.join(work, 'files.json'), JSON.stringify({ files }));
  fs.writeFileSync(path.join(work, 'extension.vsixmanifest'), manifestXml);

  // Paths are relative, since VsixUtil takes a leading slash for a switch.
  const util = path.join(work, 'tools/bin/VsixUtil.exe');
  const args = [
    ...['package', '-outputPath', VSIX_NAME, '-sourceManifest', 'extension.vsixmanifest', '-files', 'files.json'],
    ...['-vsixSchemaPath', path.join('tools', 'schemas'), '-is64BitBuild', '-compressionLevel', 'Normal'],
  ];
  run(onWindows ? util : 'mono', onWindows ? args : [util, ...args], { cwd: work });
  const packed = fs.readFileSync(path.join(work, VSIX_NAME));
  if (onWindows) return packed;

  const entries: Record<string, Uint8Array> = unzipSync(packed);
  for (const name of ['manifest.json', 'catalog.json']) entries[name] = withWindowsSeparators(entries[name]);
  return zipSync(entries);
}
