import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createMessageConnection } from 'vscode-jsonrpc/node';
import { engineBundle } from '../../engine/platform/locations.ts';
import type { Request } from '../../engine/rpc/protocol/declare.ts';
import { initialize } from '../../engine/rpc/protocol/workspace.ts';
import { scratch } from './trees.ts';

export interface Engine {
  pid: number;
  call<Params, Result>(request: Request<Params, Result>, params?: Partial<Params>): Promise<Result>;
  stop(): Promise<void>;
}

/** The built `shiftfind serve`, through the stock client. It has answered once by the time that this resolves. */
export async function startEngine(home = scratch()): Promise<Engine> {
  const env = { ...process.env, SHIFTFIND_HOME: home };
  const child = spawn(process.execPath, [engineBundle, 'serve'], { env, stdio: ['pipe', 'pipe', 'inherit'] });
  const exited = once(child, 'exit');
  const connection = createMessageConnection(child.stdout, child.stdin);
  connection.onClose(() => connection.dispose());
  connection.listen();
  const engine: Engine = {
    pid: child.pid!,
    call: ({ method }, params = {}) => connection.sendRequest(method, params),
    async stop() {
      child.stdin.end();
      await exited;
    },
  };
  await engine.call(initialize);
  return engine;
}
