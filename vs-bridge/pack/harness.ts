// `npm run harness -- [folder or solution] [--theme dark|light|contrast]`: the real dialog on the real engine, with no Visual Studio.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { Command, Option } from 'commander';
import { BuildError, buildProject, cacheFolder, main, onWindows, projectFolder, requireTools } from './tools.ts';
import { copyLayout, engineLayout } from './windows-engine.ts';
import { preparePrefix, toWinePath, wineEnvironment } from './wine.ts';

const command = new Command('npm run harness --')
  .argument('[workspace]', 'a folder or a solution')
  .addOption(new Option('--theme <name>').choices(['dark', 'light', 'contrast']).default('dark'))
  .parse();

await main(() => {
  // npm runs scripts in the project's folder, and INIT_CWD is where the user was.
  const workspace = command.args[0] && path.resolve(process.env.INIT_CWD ?? '.', command.args[0]);
  if (workspace && !fs.existsSync(workspace)) throw new BuildError(`${workspace} does not exist.`);
  requireTools(onWindows ? ['dotnet', 'tar'] : ['dotnet', 'tar', 'wine']);
  if (!onWindows && !process.env.DISPLAY) throw new BuildError('The Harness needs a display, and DISPLAY is not set.');

  console.log('Building the Harness…');
  const program = path.join(buildProject('Harness'), 'Shiftfind.Harness.exe');
  const extension = path.join(projectFolder, 'build/harness');
  copyLayout(engineLayout(['x64']), extension);

  const native = onWindows ? (file: string) => file : toWinePath;
  const launchFile = path.join(extension, 'launch.json');
  const launch = { extension: native(extension), workspace: workspace && native(workspace), showSearch: true };
  fs.writeFileSync(launchFile, JSON.stringify({ ...launch, ...command.opts() }));

  const prefix = path.join(cacheFolder, 'wine');
  if (!onWindows) preparePrefix(prefix);
  const { status } = onWindows
    ? spawnSync(program, [launchFile], { stdio: 'inherit' })
    : spawnSync('wine', [program, native(launchFile)], { stdio: 'inherit', env: wineEnvironment(prefix) });
  process.exitCode = status ?? 1;
});
