// Follows a name through imports, exports and namespaces to where it is declared.

import { resolve } from 'node:path';
import { formatPath } from '../../errors/format.js';
import { NONE } from '../../model/basics.js';
import { isDeclarationFile, MERGED_KINDS, type ModuleFacts, writtenName } from '../facts/format.js';
import { isRelativeSpecifier } from '../file-kinds.js';
import { providersOf } from './barrels.js';
import { type Entity, GLOBAL, type Host, missing, type Via } from './entities.js';
import { globalName } from './externals.js';
import type { Modules } from './modules.js';
import type { Binding, Scope } from './scope.js';

/** The exports that one look-up has asked for. One that is still unanswered when it is asked again is in a cycle. */
type Trail = Map<Scope, Map<string, Entity | undefined>>;

/** What a dotted name means where `scope` uses it. A constant does not hide a type of its name further out. */
export function resolveName(scope: Scope, name: string, meaning?: 'type', trail?: Trail): Entity {
  if (!name.includes('.')) return lookUp(scope, name, meaning, trail);
  const [first, ...rest] = name.split('.');
  return resolvePath(lookUp(scope, first!, meaning, trail), rest, trail);
}

export function resolvePath(start: Entity, path: readonly string[], trail?: Trail): Entity {
  return path.reduce((owner, name) => memberOf(owner, name, trail), start);
}

export function lookUp(start: Scope, name: string, meaning?: 'type', trail?: Trail): Entity {
  let hidden: Binding | undefined;
  for (let scope: Scope | undefined = start; scope !== undefined; scope = outerOf(scope)) {
    const local = scope.local(name);
    if (local !== undefined && (meaning !== 'type' || !isPlainConstant(local)))
      return scope.isAddition ? mergedOf(local, trail) : follow(local, trail);
    hidden ??= local;
    const position = findInRuns(scope.facts.imports, 3, name);
    if (position !== -1) return followImport(scope, position, trail);
    const shared = scope.isAddition ? sharedWith(scope, name, trail) : undefined;
    if (shared !== undefined) return shared;
  }
  const declared = start.modules.at(start.file)!.local('global')?.inner?.local(name);
  return (
    globalName(name) ??
    (declared && mergedOf(declared, trail)) ??
    hidden ??
    missing(`'${name}' is neither declared nor imported in ${formatPath(start.file)}`, `global#${name}`)
  );
}

export function memberOf(owner: Entity, name: string, trail?: Trail): Entity {
  if (owner.is === 'missing') return owner.id === undefined ? owner : { ...owner, id: `${owner.id}.${name}` };
  if (owner.is === 'external') return owner.member(name);
  const scope = owner.is === 'scope' ? owner : owner.inner;
  const member = scope ? exportOf(scope, name, trail) : addedTo(owner, (owner as Binding).scope.modules, name, trail);
  if (member === undefined) return notExported(owner, name);
  if (owner.via !== undefined) noteVia(member, { ...owner.via, exportPath: [...owner.via.exportPath, name] });
  return member;
}

/** What a scope that `isAddition` adds its names to. */
export function hostOf(scope: Scope): Host | undefined {
  if (scope.host === undefined) {
    scope.host = null;
    const { owner, specifier, modules, file } = scope;
    const isNamespace = owner !== undefined && owner.path !== 'global';
    const host = isNamespace ? mergedOf(owner) : specifier === undefined ? GLOBAL : modules.imported(file, specifier);
    scope.host = host === undefined || host.is === 'missing' || host.is === 'external' ? null : host;
  }
  return scope.host ?? undefined;
}

/** What the blocks that add to `host` declare under a name. Of several declarations the class, or else a type, stands for all. */
export function addedTo(host: Host, modules: Modules, name: string, trail?: Trail): Entity | undefined {
  const scopes = modules.additionsNaming(name).filter((scope) => hostOf(scope) === host);
  const found = scopes.flatMap((scope) => ownExport(scope, name, trail) ?? NONE);
  const rankOf = (entity: Entity): number =>
    MERGED_KINDS.indexOf(entity.is === 'binding' ? entity.facts.kind : undefined);
  return found.reduce((best, other) => (rankOf(other) < rankOf(best) ? other : best), found[0]!);
}

/** The other declarations that are merged into this one. */
export function additionsTo(binding: Binding): readonly Binding[] {
  const { name } = binding.facts;
  const scopes = binding.scope.modules.additionsNaming(name);
  if (scopes.length === 0) return NONE;
  return scopes
    .flatMap((scope) => scope.local(name) ?? NONE)
    .filter((other) => other !== binding && mergedOf(other) === binding);
}

/** The declaration that stands for this one and for those that it is merged with. */
function mergedOf(binding: Binding, trail?: Trail): Entity {
  const merged = binding.facts.exported ? sharedWith(binding.scope, binding.facts.name, trail) : undefined;
  return merged ?? follow(binding, trail);
}

/** A block sees what its module exports. */
function sharedWith(scope: Scope, name: string, trail: Trail | undefined): Entity | undefined {
  const host = hostOf(scope);
  if (host === GLOBAL) return globalName(name) ?? addedTo(host, scope.modules, name, trail);
  const member = host && memberOf(host as Entity, name, trail);
  return member?.is === 'missing' ? undefined : member;
}

function outerOf(scope: Scope): Scope | undefined {
  return scope.owner?.scope ?? (scope.specifier === undefined ? undefined : scope.modules.at(scope.file));
}

/** What a module stands for as a whole, if it has an `export =`. Anything else comes back as it is. */
export function wholeOf(entity: Entity, trail?: Trail): Entity {
  if (entity.is !== 'scope' || entity.facts.assigned === undefined) return entity;
  const whole = guarded(entity, '=', trail, (inner) =>
    wholeOf(resolveName(entity, entity.facts.assigned!, undefined, inner), inner),
  );
  if (whole === undefined) return entity;
  if (entity.via !== undefined) noteVia(whole, entity.via);
  return whole;
}

export function exportOf(scope: Scope, name: string, trail?: Trail): Entity | undefined {
  const own = ownExport(scope, name, trail);
  if (own !== undefined && !scope.isAddition) return own;
  return addedTo(scope.owner ?? scope, scope.modules, name, trail) ?? own;
}

function ownExport(scope: Scope, name: string, trail?: Trail): Entity | undefined {
  const local = scope.local(name);
  if (local?.facts.exported) return follow(local, trail);
  const { exports, stars } = scope.facts;
  if (exports === undefined && stars !== undefined) {
    // The usual way through a barrel is one step, which cannot be part of a cycle.
    const providers = providersOf(scope, name);
    const direct = providers.length === 1 && name !== 'default' ? providers[0]!.local(name) : undefined;
    if (direct?.facts.exported) return follow(direct, trail);
  }
  return guarded(scope, name, trail, (inner) => indirectExport(scope, name, inner));
}

function indirectExport(scope: Scope, name: string, trail: Trail): Entity | undefined {
  const { exports, stars, assigned, commonjs } = scope.facts as ModuleFacts;
  const position = findInRuns(exports, 2, name);
  if (position !== -1) return resolveName(scope, exports![position + 1]!, undefined, trail);
  // The default import of CommonJS is the module itself, and declaration files seldom say so.
  if (name === 'default') return commonjs || assigned || isDeclarationFile(scope.file) ? scope : undefined;
  const starred = stars && starExport(scope, name, trail);
  if (starred !== undefined || assigned === undefined) return starred;
  const member = memberOf(resolveName(scope, assigned, undefined, trail), name, trail);
  return member.is === 'missing' ? undefined : member;
}

function starExport(scope: Scope, name: string, trail: Trail): Entity | undefined {
  const found = [...new Set(providersOf(scope, name).flatMap((provider) => exportOf(provider, name, trail) ?? []))];
  const declared = found.filter((entity) => entity.is === 'binding' && entity.facts.kind !== undefined);
  if (declared.length > 1) return missing(`more than one \`export *\` in ${formatPath(scope.file)} gives a '${name}'`);
  if (found.length > 0) return declared[0] ?? found[0];
  const modules = scope.facts.stars!.map((specifier) => scope.modules.imported(scope.file, specifier));
  const added = modules.flatMap(
    (module) => (module?.is === 'scope' && addedTo(module, scope.modules, name, trail)) || NONE,
  );
  return added[0] ?? modules.find((module) => module?.is === 'external')?.member(name);
}

function followImport(scope: Scope, position: number, trail: Trail | undefined): Entity {
  const { file } = scope;
  const specifier = scope.facts.imports![position + 1]!;
  const imported = scope.facts.imports![position + 2]!;
  const module = scope.modules.imported(file, specifier);
  if (module === undefined) {
    const id = `${isRelativeSpecifier(specifier) ? resolve(file, '..', specifier) : specifier}#`;
    const reason = `the module '${specifier}', which ${formatPath(file)} imports, was not found`;
    return missing(reason, imported === '*' ? id : `${id}.${imported}`);
  }
  if (module.is === 'external') return imported === '*' ? module : module.member(imported);
  const entity = imported === '*' ? module : (exportOf(module, imported, trail) ?? notExported(module, imported));
  if (specifier[0] !== '.' && isDeclarationFile(module.file)) {
    noteVia(entity, { fromFile: file, specifier, exportPath: imported === '*' ? [] : [imported] });
  }
  return entity;
}

/** Goes on from a constant that only renames something. */
function follow(binding: Binding, trail: Trail | undefined): Entity {
  const { kind, renames, name } = binding.facts;
  if (renames === undefined || kind !== undefined) return binding;
  const target = guarded(binding.scope, `=${name}`, trail, (inner) =>
    resolveName(binding.scope, renames, undefined, inner),
  );
  // `const port = settings.port` names no declaration, but still has a value.
  if (target === undefined || (target.is === 'missing' && !renames.includes('@'))) return binding;
  // Another name for a plain value may be declared with another type.
  return binding.facts.valueType !== undefined && target.is === 'binding' && isPlainValue(target) ? binding : target;
}

function guarded(
  scope: Scope,
  key: string,
  trail: Trail = new Map(),
  find: (trail: Trail) => Entity | undefined,
): Entity | undefined {
  let answers = trail.get(scope);
  if (answers === undefined) trail.set(scope, (answers = new Map()));
  if (!answers.has(key)) answers.set(key, undefined).set(key, find(trail));
  return answers.get(key);
}

/** The application's own import is kept, rather than one inside a package. */
function noteVia(entity: Entity, via: Via): void {
  if (entity.is !== 'binding' && entity.is !== 'scope') return;
  if (entity.via === undefined || (isDeclarationFile(entity.via.fromFile) && !isDeclarationFile(via.fromFile))) {
    entity.via = via;
  }
}

function isPlainValue({ facts }: Binding): boolean {
  return facts.kind === undefined && facts.scope === undefined && facts.tags === undefined;
}

function isPlainConstant({ facts }: Binding): boolean {
  return (
    facts.kind === undefined && facts.scope === undefined && facts.renames === undefined && facts.value !== undefined
  );
}

function findInRuns(runs: readonly string[] | undefined, length: number, name: string): number {
  if (runs === undefined) return -1;
  let position = runs.indexOf(name);
  while (position !== -1 && position % length !== 0) position = runs.indexOf(name, position + 1);
  return position;
}

function notExported(owner: Scope | Binding, name: string): Entity {
  const place = owner.is === 'scope' ? `${owner.file}#` : `${owner.scope.file}#${owner.path}`;
  return missing(whyNotExported(owner, name), `${place}.${name}`);
}

function whyNotExported(owner: Scope | Binding, name: string): string {
  if (owner.is === 'binding') return `'${writtenName(owner.path)}' has no member '${name}' that can be read`;
  const { syntaxError, stars = [] } = owner.facts as ModuleFacts;
  const file = formatPath(owner.file);
  if (syntaxError) return `${file} has a syntax error on line ${syntaxError.line}: ${syntaxError.message}`;
  for (const specifier of stars) {
    const module = owner.modules.imported(owner.file, specifier);
    if (module === undefined) return `${file} does not export '${name}', and its '${specifier}' was not found`;
    if (module.is === 'scope' && 'syntaxError' in module.facts) return whyNotExported(module, name);
  }
  return `${file} does not export '${name}'`;
}
