import { availableParallelism, cpus, totalmem, type } from 'node:os';

export function describeMachine() {
  const memory = Math.round(totalmem() / 2 ** 30);
  return `${availableParallelism()} cores of ${cpus()[0]?.model.trim()}, ${memory} GB, ${type()}, Node ${process.versions.node}`;
}
