import type { Resource } from '../../environment/resources.js';
import { attempt } from '../components/faults.js';
import type { ReaderContext } from '../reader-context.js';
import { DocumentSet, fillLocation } from './document-set.js';
import { Draft } from './draft.js';
import { FileReader } from './file-reader.js';

/**
 * Registers the beans of these files and of all that they import, in document order.
 * Each file is read to its end, imports included, before the first of its beans is registered.
 * `importer` is the source file whose `@ImportResource` names them, and has filled their placeholders.
 */
export async function readBeanFiles(
  locations: readonly string[],
  context: ReaderContext,
  importer?: string,
): Promise<void> {
  const resources: Resource[] = [];
  for (const location of locations) {
    await attempt(context, () => {
      const found =
        importer === undefined
          ? context.resources.require(fillLocation(location, context))
          : context.resources.requireNear(location, importer);
      for (const resource of found) resources.push(resource);
    });
  }

  const documents = new DocumentSet(context);
  await documents.load(resources);
  for (const { file } of resources) {
    await attempt(context, () => {
      const draft = new Draft(context);
      new FileReader(documents, draft, context).read(file);
      return draft.commit();
    });
  }
}
