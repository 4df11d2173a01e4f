import type { Command } from 'commander';
import { addIndexCommands } from './index-commands.ts';
import { addTextCommand } from './text-command.ts';

export function addTextCommands(program: Command): void {
  addTextCommand(program);
  addIndexCommands(program.command('index').description('create, share and manage text indexes'));
}
