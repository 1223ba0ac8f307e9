import type { OnFault } from '../aop/faults.js';
import { usesAspects } from '../aop/presence.js';
import type { AspectProcessor, createAspectProcessor } from '../aop/processor.js';
import type { FactoryInternals } from '../factory/internals.js';

let create: typeof createAspectProcessor | undefined;

/** The post-processor that applies a context's aspects, if it has any. Their code is loaded only then. */
export async function findAspects(
  internals: FactoryInternals,
  onFault?: OnFault,
): Promise<AspectProcessor | undefined> {
  if (!usesAspects(internals)) return undefined;
  create ??= (await import('../aop/processor.js')).createAspectProcessor;
  return create(internals, onFault);
}
