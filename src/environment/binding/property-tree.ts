import type { PropertyLayer } from '../property-sources.js';

/** A property, and the words of its key that are still to be matched. */
export interface PropertyLeaf {
  readonly layer: PropertyLayer;
  readonly key: string;
  readonly rest: readonly string[];
}

const KEY_WORDS = /\[([^[\]]*)\]|[^.[\]]+/g;

/** One spelling for `maxSize`, `max-size`, `max_size` and `MAX_SIZE`. */
export function relaxedName(name: string): string {
  return name.replace(/[-_]/g, '').toLowerCase();
}

/** The properties at and below one key, from all sources, the strongest first. */
export class PropertyTree {
  /** The key as messages show it. */
  readonly path: string;
  readonly #leaves: readonly PropertyLeaf[];

  private constructor(path: string, leaves: readonly PropertyLeaf[]) {
    this.path = path;
    this.#leaves = leaves;
  }

  static below(prefix: string, layers: readonly PropertyLayer[]): PropertyTree {
    const leaves = layers.flatMap((layer) =>
      [...layer.keys()].map((key) => ({ layer, key, rest: wordsOf(key, layer.variables) })),
    );
    return wordsOf(prefix, false).reduce((tree, word) => tree.child(word), new PropertyTree('', leaves));
  }

  get isEmpty(): boolean {
    return this.#leaves.length === 0;
  }

  /** The property that has exactly this key. */
  get leaf(): PropertyLeaf | undefined {
    return this.#leaves.find(({ rest }) => rest.length === 0);
  }

  /** Some property below this key. */
  get descendant(): PropertyLeaf | undefined {
    return this.#leaves.find(({ rest }) => rest.length > 0);
  }

  child(name: string): PropertyTree {
    const wanted = relaxedName(name);
    const leaves = this.#leaves.flatMap((leaf) => {
      const length = matchedWords(leaf, wanted);
      return length === 0 ? [] : [{ ...leaf, rest: leaf.rest.slice(length) }];
    });
    return new PropertyTree(this.#pathTo(name), leaves);
  }

  /** Only what the strongest source says. A list is replaced as a whole, never merged. */
  strongest(): PropertyTree {
    const layer = this.#leaves[0]?.layer;
    return new PropertyTree(
      this.path,
      this.#leaves.filter((leaf) => leaf.layer === layer),
    );
  }

  /** The items of a list, by position. */
  items(): Map<number, PropertyTree> {
    const numbered = this.#leaves.filter(({ rest }) => /^\d+$/.test(rest[0] ?? ''));
    const groups = [...groupByName(numbered, 1)].sort(([a], [b]) => Number(a) - Number(b));
    return new Map(
      groups.map(([index, leaves]) => [Number(index), new PropertyTree(`${this.path}[${index}]`, leaves)]),
    );
  }

  /** The entries of a map. Where its values are simple, all the rest of a key, dots included, names the entry. */
  entries(simpleValues: boolean): Map<string, PropertyTree> {
    const below = this.#leaves.filter(({ rest }) => rest.length > 0);
    const groups = [...groupByName(below, simpleValues ? Infinity : 1)];
    return new Map(groups.map(([name, leaves]) => [name, new PropertyTree(this.#pathTo(name), leaves)]));
  }

  #pathTo(name: string): string {
    return this.path === '' ? name : `${this.path}.${name}`;
  }
}

function wordsOf(key: string, isVariable: boolean): string[] {
  const words = [...key.matchAll(KEY_WORDS)].map(([word, bracketed]) => bracketed ?? word);
  return isVariable ? words.flatMap((word) => word.toLowerCase().split('_')).filter((word) => word !== '') : words;
}

/** In a variable an underscore may part names or the words of one name, so several words can make up `wanted`. */
function matchedWords({ layer, rest }: PropertyLeaf, wanted: string): number {
  let spelled = '';
  for (const [index, word] of rest.entries()) {
    spelled += relaxedName(word);
    if (spelled === wanted) return index + 1;
    if (!layer.variables || !wanted.startsWith(spelled)) break;
  }
  return 0;
}

/** Groups by the next `length` words. A variable has no case or dashes of its own, so it joins a key that has. */
function groupByName(leaves: readonly PropertyLeaf[], length: number): Map<string, PropertyLeaf[]> {
  const nameOf = (leaf: PropertyLeaf): string => leaf.rest.slice(0, length).join('.');
  const looseNameOf = (leaf: PropertyLeaf): string => relaxedName(nameOf(leaf)).replaceAll('.', '');
  const spelled = leaves.filter(({ layer }) => !layer.variables);
  const spellings = new Map(spelled.map((leaf) => [looseNameOf(leaf), nameOf(leaf)]));
  const groups = new Map<string, PropertyLeaf[]>();
  for (const leaf of leaves) {
    const name = (leaf.layer.variables ? spellings.get(looseNameOf(leaf)) : undefined) ?? nameOf(leaf);
    if (!groups.has(name)) groups.set(name, []);
    groups.get(name)!.push({ ...leaf, rest: leaf.rest.slice(length) });
  }
  return groups;
}
