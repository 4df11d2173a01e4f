import fs from 'node:fs';
import v8 from 'node:v8';
import vm from 'node:vm';

export interface ProcessUsage {
  /** What the engine's main thread still holds after a garbage collection: its heap and its buffers. */
  heldBytes: number;
  residentBytes: number;
  /** Open descriptors on Linux; elsewhere, the handles and timers that Node knows of. */
  handles: number;
  helperPid?: number;
}

export function processUsage(helperPid: number | undefined): ProcessUsage {
  v8.setFlagsFromString('--expose-gc');
  const collect = vm.runInNewContext('gc') as () => void;
  // Buffers are freed a collection after the objects that own them.
  collect();
  collect();
  const { heapUsed, arrayBuffers, rss } = process.memoryUsage();
  const handles = process.platform === 'linux' ? fs.readdirSync('/proc/self/fd') : process.getActiveResourcesInfo();
  return { heldBytes: heapUsed + arrayBuffers, residentBytes: rss, handles: handles.length, helperPid };
}
