import { loadApplicationFiles } from '../../environment/environment.js';
import { readPropertyFile } from '../../environment/property-files.js';
import { ContainerError, locate } from '../../errors/container-error.js';
import type { Annotation } from '../../model/declaration.js';
import type { ReaderContext } from '../reader-context.js';
import { flagOf, optionalTextOf, optionsOf, textOf, textsOf } from './arguments.js';

/** A location of an `@ImportResource`, with its placeholders filled. */
export interface ImportedResource {
  readonly location: string;
  readonly annotation: Annotation;
}

/** Adds the file of a `@PropertySource` to the environment. */
export async function addPropertySource(source: Annotation, context: ReaderContext): Promise<void> {
  const { resources, environment } = context;
  const options = optionsOf(source, 1);
  const encoding = optionalTextOf(source, options['encoding'], '`encoding`');
  const mayBeAbsent = flagOf(source, options['ignoreResourceNotFound'], '`ignoreResourceNotFound`');
  try {
    const location = fillPlaceholders(textOf(source, source.args[0], 'the location'), source, context);
    for (const resource of await resources.awaiting(() => resources.requireNear(location, source.location.file)))
      environment.addPropertyFile(resource.file, readPropertyFile(resource, encoding));
    // It may have activated a profile that has files of its own.
    await loadApplicationFiles(environment, resources);
  } catch (error) {
    if (!(mayBeAbsent && meansAbsent(error))) throw locate(error, source.location);
  }
}

export function importedResources(annotation: Annotation, context: ReaderContext): ImportedResource[] {
  const locations = textsOf(annotation, annotation.args, 'each location');
  return locations.map((location) => ({ location: fillPlaceholders(location, annotation, context), annotation }));
}

export async function readResource({ location, annotation }: ImportedResource, context: ReaderContext): Promise<void> {
  const { readBeanFiles } = await import('../beans/read.js');
  try {
    await readBeanFiles([location], context, annotation.location.file);
  } catch (error) {
    throw locate(error, annotation.location);
  }
}

function fillPlaceholders(location: string, annotation: Annotation, { environment }: ReaderContext): string {
  try {
    return environment.resolveRequiredPlaceholders(location);
  } catch (error) {
    throw locate(error, annotation.location);
  }
}

function meansAbsent(error: unknown): boolean {
  return error instanceof ContainerError && ['RESOURCE_NOT_FOUND', 'UNRESOLVED_PLACEHOLDER'].includes(error.code);
}
