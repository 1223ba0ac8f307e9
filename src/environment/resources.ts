import { dirname, isAbsolute, join, posix, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { ContainerError } from '../errors/container-error.js';
import { malformedFileUrl, resourceNotFound, tooManyAlternatives, unsupportedScheme } from '../errors/resources.js';
import type { MaybeAsync } from '../model/basics.js';
import type { CustomResourceLoader } from '../model/options.js';
import type { FileSystem, Logger } from '../model/sources.js';
import { CustomLoader } from './custom-loader.js';

export interface FoundResource {
  /** An absolute path or, for what the custom loader supplied, the location that it answered. */
  readonly file: string;
  readonly onDisk: boolean;
  read(): Uint8Array;
}

export interface ResourceFinderOptions {
  readonly root: string;
  readonly classpath: readonly string[];
  readonly files: FileSystem;
  readonly custom?: CustomResourceLoader | undefined;
  readonly logger?: Logger | undefined;
}

/** Where to look for a location. */
interface Search {
  readonly folders: readonly string[];
  readonly path: string;
  /** A file does not hide those at the same path in later folders. */
  readonly everywhere?: boolean;
}

/** It has at least two letters, which tells it from a Windows drive. */
const SCHEME = /^([a-z][a-z\d+.-]+\*?):/i;
const WILDCARD = /[*?]/;
const ALTERNATIVES = /\{([^{}]*,[^{}]*)\}/;
const MOST_ALTERNATIVES = 1000;

/** Finds files by path, `file:`, `classpath:` and `classpath*:`, each of which may be an Ant pattern. */
export class ResourceFinder {
  readonly #options: ResourceFinderOptions;
  readonly #custom: CustomLoader | undefined;

  constructor(options: ResourceFinderOptions) {
    this.#options = options;
    this.#custom = options.custom && new CustomLoader(options.custom, options.logger);
  }

  get hasCustomLoader(): boolean {
    return this.#custom !== undefined;
  }

  /** The custom loader has answered with a promise. */
  get isAsync(): boolean {
    return this.#custom?.isAsync === true;
  }

  /** Runs `read` until the custom loader has answered all that it asks, so `read` must be safe to repeat. */
  awaiting<T>(read: () => T): MaybeAsync<T> {
    return this.#custom === undefined ? read() : this.#custom.awaiting(read);
  }

  /** Has an async loader fetch a location that is going to be read where nothing can wait. */
  askAhead(location: string): void {
    if (this.isAsync || !isOfFileSystem(location)) this.#custom?.askAhead(location);
  }

  /** Resolves once all that was asked ahead has been answered. */
  async settled(): Promise<void> {
    await this.#custom?.settled();
  }

  /** The custom loader is asked again for what it has failed to fetch. */
  forgetFailures(): void {
    this.#custom?.forgetFailures();
  }

  get root(): string {
    return this.#options.root;
  }

  /** A plain path starts beside `relativeToFile` if that is given; else in the root, and then on the classpath. */
  find(location: string, relativeToFile?: string): FoundResource[] {
    const absolute = besideCustom(location.trim(), relativeToFile);
    const supplied = this.#askCustom(absolute);
    if (supplied !== undefined) return [supplied];
    return this.#filesOf(this.#searchFor(absolute, relativeToFile)).map((file) => this.#onDisk(file));
  }

  /** Like `find`, but only a pattern may match nothing. */
  require(location: string, relativeToFile?: string): FoundResource[] {
    const found = this.find(location, relativeToFile);
    if (found.length > 0 || isPattern(location)) return found;
    throw this.notFound(location, relativeToFile);
  }

  /** The one resource at a location in which no character is a wildcard. */
  findExactly(location: string): FoundResource | undefined {
    const supplied = this.#askCustom(location);
    if (supplied !== undefined) return supplied;
    const files = this.#options.files.unrecorded ?? this.#options.files;
    const file = this.#placesOf(location).find((place) => files.isFile(place));
    return file === undefined ? undefined : this.#onDisk(file, files);
  }

  notFound(location: string, relativeToFile?: string): ContainerError {
    return resourceNotFound(location, this.#placesOf(location.trim(), relativeToFile));
  }

  /** For a location in a decorator: a plain path is tried beside its source file, and then as one in an option is. */
  requireNear(location: string, sourceFile: string): FoundResource[] {
    const beside = this.find(location, sourceFile);
    return beside.length > 0 ? beside : this.require(location);
  }

  #placesOf(location: string, relativeToFile?: string): string[] {
    const { folders, path } = this.#searchFor(location, relativeToFile);
    return [...new Set(folders.map((folder) => join(folder, path)))];
  }

  #askCustom(location: string): FoundResource | undefined {
    const bytes = this.#custom?.ask(location, isOfFileSystem(location));
    return bytes && { file: location, onDisk: false, read: () => bytes };
  }

  #searchFor(location: string, relativeToFile: string | undefined): Search {
    const { root, classpath } = this.#options;
    const scheme = SCHEME.exec(location)?.[1]?.toLowerCase();
    const path = location.replace(SCHEME, '').replaceAll('\\', '/');
    switch (scheme) {
      case undefined: {
        const isBesideFile = relativeToFile !== undefined && isAbsolute(relativeToFile);
        const folders = isBesideFile ? [dirname(relativeToFile)] : [root, ...classpath];
        // Spring ignores a leading slash, so such a path is tried as a relative one too.
        return { folders: isAbsolute(path) ? ['', ...folders] : folders, path };
      }
      case 'classpath':
      case 'classpath*':
        return { folders: classpath, path, everywhere: scheme === 'classpath*' };
      case 'file':
        return { folders: [''], path: path.startsWith('/') ? pathOfUrl(location) : resolve(root, path) };
      default:
        throw unsupportedScheme(scheme);
    }
  }

  #filesOf({ folders, path, everywhere }: Search): string[] {
    const found = new Map<string, string>();
    const paths = expandAlternatives(path);
    for (const folder of new Set(folders)) {
      for (const file of paths.flatMap((each) => this.#matches(folder, each))) {
        const identity = everywhere ? file : relative(folder || '/', file);
        if (!found.has(identity)) found.set(identity, file);
      }
      if (found.size > 0 && !everywhere && !isPattern(path)) break;
    }
    // One classpath folder may lie inside another.
    return [...new Set(found.values())];
  }

  #matches(folder: string, path: string): string[] {
    const { files } = this.#options;
    const wildcard = path.search(WILDCARD);
    if (wildcard === -1) return [join(folder, path)].filter((file) => files.isFile(file));
    const fixedEnd = path.lastIndexOf('/', wildcard) + 1;
    return files.glob(resolve(join(folder, path.slice(0, fixedEnd))), path.slice(fixedEnd));
  }

  #onDisk(file: string, files = this.#options.files): FoundResource {
    const read = (): Uint8Array => {
      const bytes = files.read(file);
      if (bytes === undefined) throw resourceNotFound(file, [file]);
      return bytes;
    };
    return { file, onDisk: true, read };
  }
}

export function isOfFileSystem(location: string): boolean {
  return /^(?:classpath\*?|file)?$/i.test(SCHEME.exec(location)?.[1] ?? '');
}

/** A comma in braces belongs to a pattern. */
export function splitLocations(text: string): string[] {
  return text.split(/,(?![^{]*\})/).filter((location) => location.trim() !== '');
}

export function isPattern(path: string): boolean {
  return WILDCARD.test(path) || ALTERNATIVES.test(path);
}

/** `*.{xml,yaml}` is `*.xml` and then `*.yaml`. Ant has no such form, but the globs that Node's users know do. */
function expandAlternatives(path: string): string[] {
  let paths = [path];
  while (paths.some((each) => ALTERNATIVES.test(each))) {
    paths = paths.flatMap(expandFirstAlternative);
    if (paths.length > MOST_ALTERNATIVES) throw tooManyAlternatives(MOST_ALTERNATIVES);
  }
  return paths;
}

function expandFirstAlternative(path: string): string[] {
  const choices = ALTERNATIVES.exec(path)?.[1]!.split(',');
  return choices?.map((choice) => path.replace(ALTERNATIVES, () => choice)) ?? [path];
}

/** A path that a supplied resource mentions is relative to that resource's location. */
function besideCustom(location: string, relativeToFile: string | undefined): string {
  const isOnItsOwn = relativeToFile === undefined || isAbsolute(relativeToFile) || SCHEME.test(location);
  return isOnItsOwn ? location : besideLocation(relativeToFile, location);
}

/** The location of `path`, from the folder of another. One that ends in a slash is that folder. */
export function besideLocation(other: string, path: string): string {
  const origin = /^[^:/]{2,}:\/*/.exec(other)?.[0] ?? '';
  const rest = other.slice(origin.length).replaceAll('\\', '/');
  return origin + posix.join(rest.endsWith('/') ? rest : posix.dirname(rest), path);
}

function pathOfUrl(location: string): string {
  try {
    // In a location these are a wildcard and a plain character, not the start of a query or fragment.
    return fileURLToPath(location.replace(/[?#]/g, encodeURIComponent));
  } catch {
    throw malformedFileUrl(location);
  }
}
