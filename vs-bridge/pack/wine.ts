// A Wine prefix in which WPF and node.exe run.
import fs from 'node:fs';
import path from 'node:path';
import { run } from './tools.ts';

// Without the fonts WPF aborts, and with Wine's own theme it cannot load its styles.
const REGISTRY = String.raw`REGEDIT4

[HKEY_CURRENT_USER\Software\Wine]
"Version"="win10"

[HKEY_CURRENT_USER\Software\Wine\WineDbg]
"ShowCrashDialog"=dword:00000000

[HKEY_CURRENT_USER\Software\Microsoft\Windows\CurrentVersion\ThemeManager]
"ThemeActive"="0"

[HKEY_CURRENT_USER\Software\Wine\Fonts\Replacements]
"Arial"="Liberation Sans"
"Segoe UI"="Liberation Sans"
"Consolas"="Liberation Mono"
`;

export function wineEnvironment(prefix: string): NodeJS.ProcessEnv {
  // The overrides keep Wine from offering to download Gecko, and from adding desktop menus.
  const overrides = 'mshtml=;winemenubuilder.exe=';
  return { ...process.env, WINEPREFIX: prefix, WINEDEBUG: '-all', WINEDLLOVERRIDES: overrides, LC_ALL: 'C.UTF-8' };
}

/** Ends every program in the prefix. */
export function stopWine(prefix: string): void {
  run('sh', ['-c', 'wineserver -k; wineserver -w'], { env: wineEnvironment(prefix), stdio: 'ignore' });
}

/** Adds keys to the registry, and restarts the prefix so that they count. */
export function importRegistry(prefix: string, text: string): void {
  const file = path.join(prefix, 'import.reg');
  fs.writeFileSync(file, text);
  run('wine', ['regedit', '/S', toWinePath(file)], { env: wineEnvironment(prefix), stdio: 'ignore' });
  stopWine(prefix);
}

export function preparePrefix(prefix: string): void {
  const ready = path.join(prefix, 'ready');
  if (fs.existsSync(ready)) return;
  fs.mkdirSync(prefix, { recursive: true });
  const env = wineEnvironment(prefix);
  run('wine', ['wineboot', '-i'], {
    env: { ...env, WINEDLLOVERRIDES: `mscoree=;${env.WINEDLLOVERRIDES}` },
    stdio: 'ignore',
  });
  importRegistry(prefix, REGISTRY);
  fs.writeFileSync(ready, '');
}

export function toWinePath(file: string): string {
  return `Z:${path.resolve(file).replaceAll('/', '\\')}`;
}
