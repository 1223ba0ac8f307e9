import { dirname, isAbsolute, join, posix, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { malformedFileUrl, resourceNotFound, tooManyAlternatives, unsupportedScheme } from '../errors/resources.js';
import type { CustomResourceLoader } from '../model/options.js';
import type { FileSystem } from '../model/sources.js';

export interface Resource {
  /** An absolute path or, for what the custom loader supplied, the location that it answered. */
  readonly file: string;
  readonly onDisk: boolean;
  read(): Uint8Array;
}

export interface ResourceLoaderOptions {
  readonly root: string;
  readonly classpath: readonly string[];
  readonly files: FileSystem;
  readonly custom?: CustomResourceLoader | undefined;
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
export class ResourceLoader {
  readonly #options: ResourceLoaderOptions;

  constructor(options: ResourceLoaderOptions) {
    this.#options = options;
  }

  get root(): string {
    return this.#options.root;
  }

  /** A plain path starts beside `relativeToFile` if that is given; else in the root, and then on the classpath. */
  find(location: string, relativeToFile?: string): Resource[] {
    const absolute = besideCustom(location.trim(), relativeToFile);
    const supplied = this.#askCustom(absolute);
    if (supplied !== undefined) return [supplied];
    return this.#filesOf(this.#searchFor(absolute, relativeToFile)).map((file) => this.#onDisk(file));
  }

  /** Like `find`, but only a pattern may match nothing. */
  require(location: string, relativeToFile?: string): Resource[] {
    const found = this.find(location, relativeToFile);
    if (found.length > 0 || isPattern(location)) return found;
    const { folders, path } = this.#searchFor(location.trim(), relativeToFile);
    throw resourceNotFound(location, [...new Set(folders.map((folder) => join(folder, path)))]);
  }

  /** For a location in a decorator: a plain path is tried beside its source file, and then as one in an option is. */
  requireNear(location: string, sourceFile: string): Resource[] {
    const beside = this.find(location, sourceFile);
    return beside.length > 0 ? beside : this.require(location);
  }

  #askCustom(location: string): Resource | undefined {
    const content = this.#options.custom?.(location);
    if (content === undefined) return undefined;
    const bytes = typeof content === 'string' ? Buffer.from(content) : content;
    return { file: location, onDisk: false, read: () => bytes };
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

  #onDisk(file: string): Resource {
    const read = (): Uint8Array => {
      const bytes = this.#options.files.read(file);
      if (bytes === undefined) throw resourceNotFound(file, [file]);
      return bytes;
    };
    return { file, onDisk: true, read };
  }
}

function isPattern(path: string): boolean {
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
  if (relativeToFile === undefined || isAbsolute(relativeToFile) || SCHEME.test(location)) return location;
  const origin = /^[^:/]+:\/*/.exec(relativeToFile)?.[0] ?? '';
  return origin + posix.join(posix.dirname(relativeToFile.slice(origin.length)), location);
}

function pathOfUrl(location: string): string {
  try {
    // In a location these are a wildcard and a plain character, not the start of a query or fragment.
    return fileURLToPath(location.replace(/[?#]/g, encodeURIComponent));
  } catch {
    throw malformedFileUrl(location);
  }
}
