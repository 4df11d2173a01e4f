// `npm start`: undoes what npm does to a script's surroundings, and runs the program.
import process from 'node:process';
import { URL } from 'node:url';

// npm fills in its own default for a user who has set no editor, and who then expects the choice to be printed.
if (/^vi$|\\notepad\.exe$/.test(process.env.EDITOR ?? '')) delete process.env.EDITOR;
// A relative path on the command line means the folder that the user is in.
process.chdir(process.env.INIT_CWD ?? '.');
await import(new URL('../dist/engine/shiftfind.cjs', import.meta.url).href);
