import { ContainerError } from '../errors/container-error.js';
import { MAX_NESTING, nestedTooDeep } from '../errors/limits.js';
import { bindingFailed, type BindingProblem, quote } from '../errors/properties.js';
import type { Declaration } from '../model/declaration.js';
import { sameType } from '../model/likeness.js';
import { describeType } from '../model/type-text.js';
import { type NamedType, type Type, UNKNOWN } from '../model/types.js';
import { type PropertyLeaf, PropertyTree, relaxedName } from './binding/property-tree.js';
import { constructorParametersOf, type Slot, slotsOf } from './binding/slots.js';
import { type ConversionContext, convert, guardSecrets } from './conversion.js';
import type { StandardEnvironment } from './environment.js';
import { resolveProperty } from './placeholders.js';
import { isPlainObject } from './plain-objects.js';
import { mentionsSecret } from './secrets.js';
import { variableNameOf } from './variable-names.js';

type Fields = Record<string, unknown>;

/** Binding stops here, since a tenant's list may be wrong in each of its thousands of items. */
const MOST_PROBLEMS = 100;

/** The member of a union that fits some properties best. */
interface Choice {
  readonly members: readonly Type[];
  readonly index: number;
  readonly problems: number;
}

/**
 * Fills `target` from the properties below `prefix`, by the declared types of its members. It reports what is
 * missing or wrong all at once, and then writes nothing. With no target it only checks, and makes no instance.
 */
export function bindProperties(
  target: object | undefined,
  type: NamedType,
  prefix: string,
  environment: StandardEnvironment,
  context: ConversionContext,
): void {
  const binder = new Binder(environment, context, target !== undefined);
  // The bean's own constructor is autowired like any other.
  const injected = constructorParametersOf(type).map(({ name }) => name);
  binder.bindSlots(target as Fields | undefined, type, PropertyTree.below(prefix, environment.layers()), injected);
  if (binder.problems.length > 0) throw bindingFailed(prefix, describeType(type), binder.problems);
  for (const write of binder.writes) write();
}

class Binder {
  readonly problems: BindingProblem[] = [];
  /** Inner objects come first, so a setter is handed a finished one. */
  readonly writes: (() => void)[] = [];
  readonly #environment: StandardEnvironment;
  readonly #context: ConversionContext;
  readonly #makesInstances: boolean;
  readonly #enclosing: Declaration[] = [];
  /** Without these, a recursive union would be tried anew for each member of each union above it. */
  #choices = new Map<string, Choice[]>();
  /** Set in a trial, which only counts: the problems of the unions that it has met. */
  #innerProblems: number | undefined;
  #depth = 0;

  constructor(environment: StandardEnvironment, context: ConversionContext, makesInstances: boolean) {
    this.#environment = environment;
    this.#context = context;
    this.#makesInstances = makesInstances;
  }

  bindSlots(target: Fields | undefined, type: Type, tree: PropertyTree, skipped: readonly string[]): void {
    for (const slot of slotsOf(type)) {
      if (skipped.includes(slot.name)) continue;
      const current = target && Object.hasOwn(target, slot.name) ? target[slot.name] : undefined;
      const value = this.#bindSlot(slot, tree, current);
      if (value !== undefined && target !== undefined) this.writes.push(() => write(target, slot, value));
    }
  }

  #bindSlot(slot: Slot, parent: PropertyTree, current: unknown): unknown {
    const tree = parent.child(slot.name);
    const isNeeded = slot.required && current === undefined;
    const isNested = this.#isStructure(slot.type, tree);
    // An object that is there already may lack required values, and one that is required may need none.
    if (isNested && (isNeeded || current != null) && !this.#isEnclosing(slot.type)) {
      return this.#bind(slot.type, tree, current);
    }
    const value = this.#isSupplied(slot.type, tree) ? this.#bind(slot.type, tree, current) : undefined;
    if (isNeeded && !this.#isSupplied(slot.type, tree)) this.#reportMissing(tree, slot.type);
    return value;
  }

  #isSupplied(type: Type, tree: PropertyTree): boolean {
    if (this.#isStructure(type, tree))
      return slotsOf(type).some(({ name }) => !tree.child(name).isEmpty) || hasArguments(type, tree);
    // DB_URL_PREFIX is no reason to think that `db.url` was meant.
    return isSimple(type) ? tree.leaf !== undefined || tree.descendant?.layer.variables === false : !tree.isEmpty;
  }

  #isStructure(type: Type, tree: PropertyTree): boolean {
    if (type.kind !== 'object' && (type.kind !== 'named' || isSimple(type))) return false;
    return tree.leaf === undefined || (tree.descendant !== undefined && !this.#context.converterFor(type));
  }

  #isEnclosing(type: Type): boolean {
    return type.kind === 'named' && this.#enclosing.includes(type.declaration);
  }

  #bind(type: Type, tree: PropertyTree, current?: unknown): unknown {
    if (this.problems.length >= MOST_PROBLEMS) return undefined;
    if (++this.#depth > MAX_NESTING) throw nestedTooDeep(`The property ${quote(tree.path)}`);
    const value = this.#bindByKind(type, tree, current);
    this.#depth--;
    return value;
  }

  #bindByKind(type: Type, tree: PropertyTree, current: unknown): unknown {
    if (this.#isStructure(type, tree)) return this.#bindObject(type, tree, current);
    if (type.kind === 'array' || type.kind === 'set') return this.#bindList(type, tree.strongest());
    if (tree.descendant === undefined || isSimple(type)) return this.#bindValue(type, tree);
    switch (type.kind) {
      case 'map':
      case 'record':
        return this.#bindMap(type, tree, current);
      case 'union': {
        const { index, problems } = this.#chooseMember(type.members, tree);
        if (this.#innerProblems === undefined) return this.#bind(type.members[index]!, tree, current);
        this.#innerProblems += problems;
        return undefined;
      }
      case 'unknown':
        return this.#bind(guessType(tree), tree);
      default:
        return this.#bindValue(type, tree);
    }
  }

  /** The member of a union that leaves the fewest problems. */
  #chooseMember(members: readonly Type[], tree: PropertyTree): Choice {
    const earlier = this.#choices.get(tree.id) ?? [];
    const known = earlier.find((choice) => isSameUnion(choice.members, members));
    if (known !== undefined) return known;
    const problemCounts = members.map((member) => {
      const trial = new Binder(this.#environment, this.#context, false);
      trial.#depth = this.#depth;
      trial.#choices = this.#choices;
      trial.#innerProblems = 0;
      trial.#bind(member, tree);
      return trial.problems.length + trial.#innerProblems;
    });
    const problems = Math.min(...problemCounts);
    const choice = { members, index: problemCounts.indexOf(problems), problems };
    this.#choices.set(tree.id, [...earlier, choice]);
    return choice;
  }

  #bindObject(type: Type, tree: PropertyTree, current: unknown): unknown {
    if (type.kind === 'named') this.#enclosing.push(type.declaration);
    const isClass = type.kind === 'named' && type.declaration.kind === 'class';
    const isMadeHere = isClass && current == null;
    // An initial value that is a literal may be a constant that other beans share.
    const target = isMadeHere ? this.#construct(type, tree) : isClass ? current : { ...(current as object) };
    const passed = isMadeHere ? constructorParametersOf(type).map(({ name }) => name) : [];
    this.bindSlots(target as Fields | undefined, type, tree, passed);
    if (type.kind === 'named') this.#enclosing.pop();
    return target;
  }

  #construct(type: NamedType, tree: PropertyTree): object | undefined {
    const firstWrite = this.writes.length;
    const args = constructorParametersOf(type).map(({ name, type: parameterType, optional }) => {
      const required = !optional && parameterType.nullable !== true;
      return this.#bindSlot({ name, type: parameterType, required }, tree, undefined);
    });
    if (!this.#makesInstances || (args.length > 0 && this.problems.length > 0)) return undefined;
    // These only fill the new arguments, which the constructor may read.
    for (const write of this.writes.splice(firstWrite)) write();
    return Reflect.construct(this.#context.loadClass(type.declaration), args) as object;
  }

  #bindList(type: Type & { kind: 'array' | 'set' }, tree: PropertyTree): unknown {
    const items = tree.items();
    if (items.size === 0) return this.#bindValue(type, tree);
    const gap = [...items.keys()].findIndex((position, index) => position !== index);
    if (gap !== -1)
      this.problems.push({
        key: `${tree.path}[${gap}]`,
        missing: true,
        detail: 'is missing, though a later item is set.',
      });
    const values = [...items.values()].map((item) => this.#bind(type.element, item));
    return type.kind === 'set' ? new Set(values) : values;
  }

  #bindMap(type: Type & { kind: 'map' | 'record' }, tree: PropertyTree, current: unknown): unknown {
    const entries = new Map<unknown, unknown>(
      current instanceof Map ? current : isPlainObject(current) ? Object.entries(current) : [],
    );
    for (const [name, entry] of tree.entries(isSimple(type.value))) {
      const key = this.#attempt(entry, () => convert(relax(name, type.key), type.key, this.#context));
      entries.set(key, this.#bind(type.value, entry, entries.get(key)));
    }
    return type.kind === 'map' ? entries : Object.fromEntries(entries);
  }

  #bindValue(type: Type, tree: PropertyTree): unknown {
    const { leaf } = tree;
    if (leaf === undefined) {
      this.problems.push({
        key: tree.path,
        missing: false,
        detail: `has keys below it, which do not fit ${describeType(type)}.`,
      });
      return undefined;
    }
    return this.#attempt(tree, () => {
      const keys = [tree.path];
      const text = this.#textOf(leaf, keys);
      return convert(relax(text, type), type, guardSecrets(this.#context, keys.find(mentionsSecret)));
    });
  }

  /** The value with its placeholders filled. The keys that it drew on are added to `keys`. */
  #textOf({ layer, key }: PropertyLeaf, keys: string[]): string {
    const own = { value: layer.get(key)!, literal: layer.literal };
    const lookUp = (name: string): typeof own | undefined => (name === key ? own : this.#environment.lookUp(name));
    return resolveProperty(key, lookUp, { onKey: (name) => keys.push(name) })!;
  }

  #attempt(tree: PropertyTree, work: () => unknown): unknown {
    try {
      return work();
    } catch (error) {
      const isAboutValue =
        error instanceof ContainerError && ['TYPE_MISMATCH', 'UNRESOLVED_PLACEHOLDER'].includes(error.code);
      if (!isAboutValue) throw error;
      const { layer, key } = (tree.leaf ?? tree.descendant)!;
      const detail = `${error.fault.summary} ${error.fault.fix} (${key} in ${layer.name})`;
      this.problems.push({ key: tree.path, missing: error.code !== 'TYPE_MISMATCH', detail });
      return undefined;
    }
  }

  #reportMissing({ path }: PropertyTree, type: Type): void {
    const detail = `is missing (${describeType(type)}; as a variable, ${variableNameOf(path)}).`;
    this.problems.push({ key: path, missing: true, detail });
  }
}

function write(target: Fields, { name, setter }: Slot, value: unknown): void {
  if (setter === undefined) target[name] = value;
  else (target[setter] as (value: unknown) => void)(value);
}

function isSameUnion(a: readonly Type[], b: readonly Type[]): boolean {
  return a.length === b.length && a.every((member, index) => sameType(member, b[index]!));
}

function hasArguments(type: Type, tree: PropertyTree): boolean {
  return constructorParametersOf(type).some(({ name }) => !tree.child(name).isEmpty);
}

/** Whether one piece of text makes a value of this type. */
function isSimple(type: Type): boolean {
  if (type.kind === 'union' || type.kind === 'intersection') return type.members.every(isSimple);
  if (type.kind === 'named') return type.declaration.kind === 'enum' || type.declaration.opaque;
  return type.kind === 'primitive' || type.kind === 'literal';
}

function guessType(tree: PropertyTree): Type {
  const isList = tree.strongest().items().size > 0;
  return isList ? { kind: 'array', element: UNKNOWN } : { kind: 'record', key: UNKNOWN, value: UNKNOWN };
}

/** The name of the enum member that `text` spells in another case, or with dashes. */
function relax(text: string, type: Type): string {
  if (type.kind === 'array' || type.kind === 'set') {
    return text
      .split(',')
      .map((item) => relax(item, type.element))
      .join(',');
  }
  if (type.kind !== 'named' || type.declaration.kind !== 'enum') return text;
  const { enumValues } = type.declaration;
  const isExact = enumValues.has(text) || [...enumValues.values()].includes(text);
  return isExact
    ? text
    : ([...enumValues.keys()].find((name) => relaxedName(name) === relaxedName(text.trim())) ?? text);
}
