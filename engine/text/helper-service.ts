import type { MessageConnection } from 'vscode-jsonrpc/node';

export function serveIndexing(connection: MessageConnection): void {
  void connection;
}
