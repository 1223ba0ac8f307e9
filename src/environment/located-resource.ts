import { ContainerError } from '../errors/container-error.js';
import type { Resource } from '../model/decorators.js';
import { type ResourceFinder, besideLocation, type FoundResource, isOfFileSystem, isPattern } from './resources.js';
import { decodeText } from './text-decoding.js';

/** A resource as users hold it. It is looked for anew at each use, so it follows its file. */
class LocatedResource implements Resource {
  readonly #finder: ResourceFinder;
  readonly #location: string;

  constructor(finder: ResourceFinder, location: string) {
    this.#finder = finder;
    this.#location = location;
    finder.askAhead(location);
  }

  get description(): string {
    return this.#location;
  }

  exists(): boolean {
    return this.#find() !== undefined;
  }

  bytes(): Uint8Array {
    const found = this.#require();
    // What the custom loader supplied is kept, and must not be changed through this.
    return found.onDisk ? found.read() : Buffer.from(found.read());
  }

  text(encoding?: string): string {
    const { file, read } = this.#require();
    return decodeText(read(), file, { encoding, howToDeclare: 'give its encoding to `text`' });
  }

  createRelative(path: string): Resource {
    return new LocatedResource(this.#finder, besideLocation(this.#location, path));
  }

  toString(): string {
    return this.#location;
  }

  #find(): FoundResource | undefined {
    try {
      return this.#finder.findExactly(this.#location);
    } catch (error) {
      // The custom loader has passed on a scheme that nobody else knows.
      if (!this.#finder.hasCustomLoader || !isUnsupportedScheme(error)) throw error;
      return undefined;
    }
  }

  #require(): FoundResource {
    const found = this.#finder.findExactly(this.#location);
    if (found === undefined) throw this.#finder.notFound(this.#location);
    return found;
  }
}

export function resourceAt(finder: ResourceFinder, location: string): Resource {
  return new LocatedResource(finder, location.trim());
}

/** A plain location gives its resource, whether that exists or not. */
export function resourcesAt(finder: ResourceFinder, pattern: string): Resource[] {
  const mayBeSeveral = isOfFileSystem(pattern.trim()) && (isPattern(pattern) || /^\s*classpath\*:/i.test(pattern));
  const locations = mayBeSeveral ? finder.find(pattern).map(({ file }) => file) : [pattern];
  return locations.map((location) => resourceAt(finder, location));
}

/** The location of a resource that roastery has handed out. Undefined for one of the user's own making. */
export function locationOfResource(resource: unknown): string | undefined {
  return resource instanceof LocatedResource ? resource.description : undefined;
}

function isUnsupportedScheme(error: unknown): boolean {
  return error instanceof ContainerError && error.code === 'RESOURCE_NOT_FOUND' && error.cause === undefined;
}
