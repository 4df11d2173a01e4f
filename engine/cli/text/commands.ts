import type { Command } from 'commander';

export function addTextCommands(program: Command): void {
  void program;
}
