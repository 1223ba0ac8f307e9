import type * as Oxc from 'oxc-resolver';
import { requireLibrary } from '../../model/libraries.js';
import { SCRIPT_EXTENSIONS, SOURCE_EXTENSIONS } from '../file-kinds.js';
import type { Version } from './tsconfigs.js';

export interface EngineSettings {
  readonly conditions: readonly string[];
  readonly moduleSuffixes?: readonly string[] | undefined;
  /** It takes JavaScript, as Node does, even where TypeScript lies beside it. */
  readonly ignoresSources?: boolean;
  /** Of the TypeScript whose declarations it chooses. By default, the newest. */
  readonly version?: Version | undefined;
}

/** An oxc-resolver for each set of settings. They share their memory of the disk. */
export class Engines {
  readonly #engines = new Map<string, Oxc.ResolverFactory>();
  #base: Oxc.ResolverFactory | undefined;

  for({ conditions, moduleSuffixes = [''], ignoresSources = false, version }: EngineSettings): Oxc.ResolverFactory {
    const key = [conditions, moduleSuffixes, ignoresSources, version].join(' ');
    let engine = this.#engines.get(key);
    if (engine !== undefined) return engine;
    const suffixed = (extensions: readonly string[]): string[] =>
      extensions.flatMap((extension) => moduleSuffixes.map((suffix) => suffix + extension));
    const aliases = Object.entries(SOURCE_EXTENSIONS).map(([from, to]) => [from, suffixed([...to, from])]);
    this.#base ??= new (requireLibrary<typeof Oxc>('oxc-resolver').ResolverFactory)();
    engine = this.#base.cloneWithOptions({
      conditionNames: [...conditions],
      // What only NODE_PATH finds is left to Node, so that no answer depends on the environment.
      nodePath: false,
      extensions: [...(ignoresSources ? ['.js'] : suffixed(SCRIPT_EXTENSIONS)), '.json', '.node'],
      extensionAlias: Object.fromEntries(ignoresSources ? [] : aliases),
      typesVersions: version === undefined ? 'latest' : `${version.join('.')}.0`,
    });
    this.#engines.set(key, engine);
    return engine;
  }

  forgetDisk(): void {
    this.#base?.clearCache();
  }
}
