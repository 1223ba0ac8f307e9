import { type BindingFacts, MERGED_KINDS, pack, type ScopeFacts, unpack } from './format.js';

/** Gathers the facts of a module or namespace, merging what is declared under one name. */
export class ScopeBuilder {
  readonly facts: ScopeFacts = {};
  readonly #bindings = new Map<string, BindingFacts>();
  readonly #namespaces = new Map<string, ScopeBuilder>();
  /** The local names that were imported with the word `type`. */
  readonly typeImports = new Set<string>();

  has(name: string): boolean {
    return this.#bindings.has(name);
  }

  declare(binding: BindingFacts): void {
    const earlier = this.#bindings.get(binding.name);
    if (earlier !== undefined) return merge(earlier, binding);
    this.#bindings.set(binding.name, binding);
    (this.facts.bindings ??= []).push(binding);
  }

  /** The content of the namespace or enum `name`, which several blocks may add to. */
  namespace(name: string, at: number): ScopeBuilder {
    let inner = this.#namespaces.get(name);
    if (inner === undefined) {
      this.#namespaces.set(name, (inner = new ScopeBuilder()));
      this.declare({ name, at, scope: inner.facts });
    }
    return inner;
  }

  import(local: string, specifier: string, imported: string): void {
    (this.facts.imports ??= []).push(local, specifier, imported);
  }

  /** Makes up a local name for an import that has none, such as a re-export or `import('x').T`. */
  importUnnamed(specifier: string, imported: string): string {
    const local = `${imported.replaceAll('.', '_')}@${this.facts.imports?.length ?? 0}`;
    this.import(local, specifier, imported);
    return local;
  }

  export(exported: string, local: string): void {
    const binding = exported === local ? this.#bindings.get(local) : undefined;
    if (binding !== undefined) binding.exported = 1;
    else (this.facts.exports ??= []).push(exported, local);
  }

  markTypeOnly(exported: string): void {
    (this.facts.typeOnly ??= []).push(exported);
  }

  exportAllOf(specifier: string): void {
    (this.facts.stars ??= []).push(specifier);
  }

  exportEveryBinding(): void {
    for (const binding of this.#bindings.values()) binding.exported = 1;
  }
}

/** Sets a property only if there is something to say, so that facts are the same before and after JSON. */
export function setIfAny<T, K extends keyof T>(target: T, key: K, value: T[K] | undefined): void {
  if (value !== undefined && !(Array.isArray(value) && value.length === 0)) target[key] = value;
}

function merge(earlier: BindingFacts, later: BindingFacts): void {
  const [main, other] =
    MERGED_KINDS.indexOf(later.kind) < MERGED_KINDS.indexOf(earlier.kind) ? [later, earlier] : [earlier, later];
  const merged = { ...other, ...main };
  const isVariable = other.kind === 'function' || (other.kind === undefined && other.scope === undefined);
  if (isVariable || (main.kind === undefined && main.scope === undefined)) merged.hasValue = 1;
  setIfAny(merged, 'interfaces', [...(main.interfaces ?? []), ...(other.interfaces ?? [])]);
  setIfAny(merged, 'tags', [...(main.tags ?? []), ...(other.tags ?? [])]);
  if (typeof main.members === 'string' && typeof other.members === 'string')
    merged.members = pack([...unpack(main.members), ...unpack(other.members)]);
  if (main.unnamed && other.unnamed) merged.unnamed = pack([...unpack(main.unnamed), ...unpack(other.unnamed)]);
  if (main.overloads && other.overloads)
    merged.overloads = pack([...unpack(main.overloads), ...unpack(other.overloads)]);
  Object.assign(earlier, merged);
}
