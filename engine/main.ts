#!/usr/bin/env node
// The `shiftfind` program. Its worker threads run this same bundle.
import { isMainThread } from 'node:worker_threads';
import { runProgram } from './cli/program.ts';
import { runWorker } from './text/worker-main.ts';

if (isMainThread) void runProgram(process.argv.slice(2));
else runWorker();
