#!/usr/bin/env node
// The `shiftfind` program.
import v8 from 'node:v8';
import { runProgram } from './cli/program.ts';

// A scan makes much short-lived garbage at once. V8 would reach a fitting nursery only by doubling it, time after time.
v8.setFlagsFromString('--semi-space-growth-factor=16');
void runProgram(process.argv.slice(2));
