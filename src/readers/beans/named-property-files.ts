import { ContainerError } from '../../errors/container-error.js';
import type { FactoryInternals } from '../../factory/internals.js';
import { isManaged, isText, plainText } from '../../model/values.js';

/**
 * Beans such as that of `<context:property-placeholder>` read their files only when they are made. This asks for those
 * files now, for whoever keeps the answers: an async resource loader, or a host.
 */
export function readNamedPropertyFiles(internals: FactoryInternals): void {
  const { environment, resources } = internals;
  for (const { properties, location: at } of internals.builtInDefinitions()) {
    const lists = ['location', 'locations'].flatMap((name) => textsIn(properties.get(name)));
    for (const location of lists.flatMap((list) => environment.resolvePlaceholders(list).split(','))) {
      try {
        for (const resource of [...resources.find(location), ...resources.find(location, at?.file)]) resource.read();
      } catch (error) {
        // The bean meets the same fault, and reports it.
        if (!(error instanceof ContainerError)) throw error;
      }
    }
  }
}

function textsIn(value: unknown): string[] {
  if (isText(value)) return [plainText(value)];
  return isManaged(value) && 'items' in value ? value.items.flatMap(textsIn) : [];
}
