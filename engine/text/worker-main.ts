export function runWorker(): void {}
