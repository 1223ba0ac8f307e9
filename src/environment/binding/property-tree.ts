import type { PropertyLayer } from '../property-sources.js';

/** A property, with the words of its key. */
export interface PropertyLeaf {
  readonly layer: PropertyLayer;
  readonly key: string;
  readonly words: readonly string[];
  /** How many of them lead to the tree that holds this. */
  readonly matched: number;
}

const KEY_WORDS = /\[[^[\]]*\]|[^.[\]]+/g;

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
      [...layer.keys()].map((key) => ({ layer, key, words: wordsOf(key, layer.variables), matched: 0 })),
    );
    return wordsOf(prefix, false).reduce((tree, word) => tree.child(word), new PropertyTree('', leaves));
  }

  get isEmpty(): boolean {
    return this.#leaves.length === 0;
  }

  /** The property that has exactly this key. */
  get leaf(): PropertyLeaf | undefined {
    return this.#leaves.find((leaf) => !hasMoreWords(leaf));
  }

  /** Some property below this key. */
  get descendant(): PropertyLeaf | undefined {
    return this.#leaves.find(hasMoreWords);
  }

  /** The same for two trees that hold the same properties at the same place. */
  get id(): string {
    const [first] = this.#leaves;
    return `${this.#leaves.length} ${first?.matched} ${first?.layer.name} ${first?.key}`;
  }

  child(name: string): PropertyTree {
    const wanted = relaxedName(name);
    const leaves = this.#leaves.flatMap((leaf) => {
      const length = matchedWords(leaf, wanted);
      return length === 0 ? [] : [advance(leaf, length)];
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
    const numbered = this.#leaves.filter(({ words, matched }) => /^\d+$/.test(words[matched] ?? ''));
    const groups = [...groupByName(numbered, 1)].sort(([a], [b]) => Number(a) - Number(b));
    return new Map(
      groups.map(([index, leaves]) => [Number(index), new PropertyTree(`${this.path}[${index}]`, leaves)]),
    );
  }

  /** The entries of a map. Where its values are simple, all the rest of a key, dots included, names the entry. */
  entries(simpleValues: boolean): Map<string, PropertyTree> {
    const below = this.#leaves.filter(hasMoreWords);
    const groups = [...groupByName(below, simpleValues ? Infinity : 1)];
    return new Map(groups.map(([name, leaves]) => [name, new PropertyTree(this.#pathTo(name), leaves)]));
  }

  #pathTo(name: string): string {
    return this.path === '' ? name : `${this.path}.${name}`;
  }
}

function wordsOf(key: string, isVariable: boolean): string[] {
  const words = (key.match(KEY_WORDS) ?? []).map((word) => (word[0] === '[' ? word.slice(1, -1) : word));
  return isVariable ? words.flatMap((word) => word.toLowerCase().split('_')).filter((word) => word !== '') : words;
}

function hasMoreWords({ words, matched }: PropertyLeaf): boolean {
  return matched < words.length;
}

function advance({ layer, key, words, matched }: PropertyLeaf, length: number): PropertyLeaf {
  return { layer, key, words, matched: Math.min(matched + length, words.length) };
}

/** In a variable an underscore may part names or the words of one name, so several words can make up `wanted`. */
function matchedWords({ layer, words, matched }: PropertyLeaf, wanted: string): number {
  let spelled = '';
  for (let index = matched; index < words.length; index++) {
    spelled += relaxedName(words[index]!);
    if (spelled === wanted) return index + 1 - matched;
    if (!layer.variables || !wanted.startsWith(spelled)) break;
  }
  return 0;
}

/** Groups by the next `length` words. A variable has no case or dashes of its own, so it joins a key that has. */
function groupByName(leaves: readonly PropertyLeaf[], length: number): Map<string, PropertyLeaf[]> {
  const nameOf = ({ words, matched }: PropertyLeaf): string => words.slice(matched, matched + length).join('.');
  const looseNameOf = (leaf: PropertyLeaf): string => relaxedName(nameOf(leaf)).replaceAll('.', '');
  const hasVariables = leaves.some(({ layer }) => layer.variables);
  const spelled = hasVariables ? leaves.filter(({ layer }) => !layer.variables) : [];
  const spellings = new Map(spelled.map((leaf) => [looseNameOf(leaf), nameOf(leaf)]));
  const groups = new Map<string, PropertyLeaf[]>();
  for (const leaf of leaves) {
    const name = (leaf.layer.variables ? spellings.get(looseNameOf(leaf)) : undefined) ?? nameOf(leaf);
    if (!groups.has(name)) groups.set(name, []);
    groups.get(name)!.push(advance(leaf, length));
  }
  return groups;
}
