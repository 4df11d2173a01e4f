// Makes a fresh clone runnable: installs what is missing, then builds. Plain JavaScript, as nothing is installed yet.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import process from 'node:process';

/** @param {string} file */
const modified = (file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;

const installed = modified('node_modules/.package-lock.json') >= modified('package-lock.json');
// Installing builds too, through the prepare script. Progress goes to stderr, since stdout may carry a picked path.
const { status } = spawnSync(installed ? 'npm run --silent build' : 'npm ci', { shell: true, stdio: [0, 2, 2] });
process.exit(status ?? 1);
