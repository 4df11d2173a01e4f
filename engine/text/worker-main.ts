import { workerData } from 'node:worker_threads';
import { FileIndexer } from './indexing/file-indexer.ts';
import { Keeper } from './indexing/keeper.ts';
import { SearchService } from './search/service.ts';
import { checker } from './store/check.ts';
import { emitEvent, serveCalls, type Role } from './threads.ts';

const METHODS: Record<Role, (setup: never) => object> = {
  searcher: (setup) => new SearchService(setup),
  keeper: (setup) => new Keeper(setup, emitEvent),
  builder: (setup) => new FileIndexer(setup),
  checker: () => checker,
};

export function runWorker(): void {
  const { role, setup } = workerData as { role: Role; setup: never };
  serveCalls(METHODS[role](setup));
}
