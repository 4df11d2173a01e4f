#!/usr/bin/env node
// The `shiftfind` program. Its worker threads run this same bundle.
import v8 from 'node:v8';
import { isMainThread } from 'node:worker_threads';
import { runProgram } from './cli/program.ts';
import { runWorker } from './text/worker-main.ts';

if (isMainThread) {
  // A scan makes much short-lived garbage at once. V8 would reach a fitting nursery only by doubling it, time after time.
  v8.setFlagsFromString('--semi-space-growth-factor=16');
  void runProgram(process.argv.slice(2));
} else {
  runWorker();
}
