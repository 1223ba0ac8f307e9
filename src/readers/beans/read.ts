import { locationOfResource } from '../../environment/located-resource.js';
import type { FoundResource } from '../../environment/resources.js';
import type { Resource } from '../../model/decorators.js';
import { attempt } from '../components/faults.js';
import type { ReaderContext } from '../reader-context.js';
import { DocumentSet, fillLocation } from './document-set.js';
import { Draft } from './draft.js';
import { FileReader } from './file-reader.js';
import { readNamedPropertyFiles } from './named-property-files.js';

/**
 * Registers the beans of these files and of all that they import, in document order.
 * Each file is read to its end, imports included, before the first of its beans is registered.
 * `importer` is the source file whose `@ImportResource` names them, and has filled their placeholders.
 */
export async function readBeanFiles(
  locations: readonly (string | Resource)[],
  context: ReaderContext,
  importer?: string,
): Promise<void> {
  const resources: FoundResource[] = [];
  for (const location of locations) {
    await attempt(context, async () => {
      for (const found of await context.resources.awaiting(() => findBeanFiles(location, context, importer)))
        resources.push(found);
    });
  }

  const documents = new DocumentSet(context);
  await documents.load(resources);
  for (const { file } of resources) {
    await attempt(context, () => {
      const draft = new Draft(context);
      new FileReader(documents, draft, context).read(file);
      return context.atomically(() => draft.commit());
    });
  }
  if (context.resources.hasCustomLoader) await context.resources.awaiting(() => readNamedPropertyFiles(context));
}

function findBeanFiles(
  location: string | Resource,
  context: ReaderContext,
  importer: string | undefined,
): FoundResource[] {
  const { resources } = context;
  if (typeof location === 'string')
    return importer === undefined
      ? resources.require(fillLocation(location, context))
      : resources.requireNear(location, importer);
  const exact = locationOfResource(location);
  if (exact === undefined) return [{ file: location.description, onDisk: false, read: () => location.bytes() }];
  const found = resources.findExactly(exact);
  if (found === undefined) throw resources.notFound(exact);
  return [found];
}
