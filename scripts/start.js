// npm runs scripts in the project's folder; a relative path on the command line means the folder the user is in.
import process from 'node:process';
import { URL } from 'node:url';

process.chdir(process.env.INIT_CWD ?? '.');
await import(new URL('../dist/engine/shiftfind.cjs', import.meta.url).href);
