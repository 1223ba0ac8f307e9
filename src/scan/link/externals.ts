import { isBuiltin } from 'node:module';
import type { Declaration } from '../../model/declaration.js';
import { ownDeclaration, platformDeclaration } from '../../model/own-types.js';
import { isOwnModule } from '../facts/format.js';
import type { Entity, External } from './entities.js';

/** The modules of Node that are themselves a class. */
const MODULE_CLASSES = new Map([
  ['node:events', 'EventEmitter'],
  ['node:stream', 'Stream'],
]);

/** Types of the standard library that have no value, and so cannot be found on `globalThis`. */
const GLOBAL_TYPES = new Set(
  `NodeJS Iterator IterableIterator AsyncIterable AsyncIterator AsyncIterableIterator Generator AsyncGenerator
   ArrayBufferLike ArrayBufferView BufferEncoding Disposable AsyncDisposable ErrorOptions RequestInit ResponseInit
   PropertyDescriptor RegExpMatchArray TemplateStringsArray WebSocket IteratorObject AsyncIteratorObject ProxyHandler
   Console`.split(/\s+/),
);

/** What Node's modules export under the name that it has globally. */
const ALSO_GLOBAL = new Map([
  ['node:url', /^URL(?:SearchParams)?$/],
  ['node:buffer', /^(?:Buffer|Blob|File)$/],
  ['node:util', /^Text(?:En|De)coder$/],
  ['node:console', /^Console$/],
  ['node:stream/web', /^(?:Readable|Writable|Transform)Stream$/],
  ['node:worker_threads', /^(?:BroadcastChannel|MessageChannel|MessagePort)$/],
]);

class ExternalName implements External {
  readonly is = 'external';
  readonly #members = new Map<string, Entity>();

  constructor(
    readonly declaration: Declaration | undefined,
    private readonly createMember: (name: string) => Entity,
  ) {}

  member(name: string): Entity {
    let member = this.#members.get(name);
    if (member === undefined) this.#members.set(name, (member = this.createMember(name)));
    return member;
  }
}

const OWN_MODULE: External = new ExternalName(undefined, ownName);
const GLOBALS: External = new ExternalName(undefined, (name) => platformName('global', name));
const nodeModules = new Map<string, External>();

export function externalModule(specifier: string): External | undefined {
  if (isOwnModule(specifier)) return OWN_MODULE;
  if (specifier[0] === '.' || !(specifier.startsWith('node:') || isBuiltin(specifier))) return undefined;
  const id = specifier.startsWith('node:') ? specifier : `node:${specifier}`;
  if (!nodeModules.has(id)) nodeModules.set(id, nodeModule(id));
  return nodeModules.get(id);
}

export function globalName(name: string): Entity | undefined {
  if (name === 'globalThis') return GLOBALS;
  return GLOBAL_TYPES.has(name) || (/^[A-Z]/.test(name) && name in globalThis) ? GLOBALS.member(name) : undefined;
}

/** The declaration with this module and name in its id, if the module is external. */
export function externalDeclaration(module: string, name: string): Declaration | undefined {
  if (module === 'roastery') return ownDeclaration(name);
  return module === 'global' || module.startsWith('node:') ? platformDeclaration(module, name) : undefined;
}

function ownName(name: string): External {
  return new ExternalName(ownDeclaration(name), (member) => ({
    is: 'missing',
    reason: `'${member}' of roastery's '${name}' is only known at run time`,
  }));
}

function nodeModule(id: string): External {
  const className = MODULE_CLASSES.get(id);
  const module: External = new ExternalName(className ? platformDeclaration(id, className) : undefined, (name) =>
    name === 'default' ? module : platformName(id, name),
  );
  return module;
}

function platformName(module: string, name: string): Entity {
  if (module === 'global' && name === 'NodeJS.EventEmitter') return platformName('node:events', 'EventEmitter');
  if (ALSO_GLOBAL.get(module)?.test(name)) return GLOBALS.member(name);
  return new ExternalName(platformDeclaration(module, name), (member) => platformName(module, `${name}.${member}`));
}
