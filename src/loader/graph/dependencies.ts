import { readText } from '../../scan/disk.js';
import { parseSource } from '../../scan/facts/parse.js';
import { type Outline, outlineOf } from '../../scan/outline/outline.js';
import type { Resolver } from '../../scan/resolution/resolver.js';
import { Reachability } from './reachability.js';

/** An installed module answers for all that it imports, so that a warm start need not look at a package's files. */
export class Dependencies {
  readonly #resolver: Resolver;
  readonly #outlines = new Map<string, Outline | undefined>();
  readonly #awaits = this.#reaching('awaits');
  readonly #live = this.#reaching('live');

  constructor(resolver: Resolver) {
    this.#resolver = resolver;
  }

  traitsOf(file: string): { awaits: boolean; live: boolean } {
    const { traits } = this.#resolver.known;
    if (traits[file] === undefined) this.#resolver.changed = true;
    return (traits[file] ??= { awaits: this.#awaits.from(file), live: this.#live.from(file) });
  }

  #reaching(trait: 'awaits' | 'live'): Reachability {
    return new Reachability(
      (file) => (this.#outlineOf(file)?.imports ?? []).flatMap((name) => this.#resolver.peek(file, name) ?? []),
      (file) => this.#outlineOf(file)?.[trait] === true,
    );
  }

  /** Undefined for CommonJS, which neither awaits nor has live exports. */
  #outlineOf(file: string): Outline | undefined {
    if (!this.#outlines.has(file)) {
      const text = /\.m?js$/.test(file) ? (readText(file) ?? '') : '';
      const mayBeModule = file.endsWith('.mjs') || /(?:^|[;}])\s*(?:import|export)\b/m.test(text);
      this.#outlines.set(file, mayBeModule ? outlineOf(file, text, parseSource(file, text)) : undefined);
    }
    return this.#outlines.get(file);
  }
}
