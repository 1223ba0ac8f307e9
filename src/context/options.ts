import { resolve } from 'node:path';
import { invalidOption } from '../errors/registry.js';
import { didYouMean } from '../errors/suggest.js';
import type { Class, MaybeAsync } from '../model/basics.js';
import type { CustomResourceLoader, PlainOptions } from '../model/options.js';
import type { Logger, SourceOptions } from '../model/sources.js';
import type { NamespaceHandler } from '../readers/beans/namespace.js';
import { DEFAULT_CACHE } from '../scan/cache/private-folder.js';
import { processDefaults } from './process-defaults.js';

/** The options of a context, but for the type of its parent. */
export interface BaseOptions extends Omit<PlainOptions, 'classes'> {
  /** Classes to register without scanning their folder: as themselves, or as './app.ts#AppConfig'. */
  classes?: (string | Class)[];
  initializers?: ((context: never) => MaybeAsync<void>)[];
  /** Ready objects that replace, or add to, the beans of these names. */
  overrides?: Record<string, unknown>;
  parent?: object;
  /** A pino logger. Default: `warn` and above, to stderr. */
  logger?: object;
  /** The command line, whose `--key=value` are properties. Default: that of the process. */
  args?: string[];
  /** Handlers for further namespaces of XML bean files, by URI. */
  namespaces?: Record<string, NamespaceHandler>;
  /** Is asked for each resource before the file system is. It may be async. */
  resourceLoader?: CustomResourceLoader;
  /** Writes a Chrome trace of the start to this file, and prints the slowest beans. */
  trace?: string;
}

export type CompleteOptions<Options extends BaseOptions = BaseOptions> = Options & { readonly root: string };

type Rule = readonly [isValid: (value: unknown) => boolean, expected: string];

const TEXT: Rule = [(value) => typeof value === 'string', 'a string'];
const TEXTS: Rule = [(value) => isListOf(value, 'string'), 'an array of strings'];
const FLAG: Rule = [(value) => typeof value === 'boolean', 'true or false'];
const OBJECT: Rule = [(value) => typeof value === 'object' && value !== null && !Array.isArray(value), 'an object'];

const RULES: Record<keyof BaseOptions, Rule> = {
  root: TEXT,
  scan: TEXTS,
  config: TEXTS,
  classes: [(value) => isListOf(value, 'string', 'function'), 'an array of classes and references'],
  initializers: [(value) => isListOf(value, 'function'), 'an array of functions'],
  beanNames: [(value) => value === 'simple' || value === 'qualified', "'simple' or 'qualified'"],
  classpath: TEXTS,
  profiles: TEXTS,
  properties: OBJECT,
  overrides: OBJECT,
  parent: [(value) => OBJECT[0](value) && 'refresh' in (value as object), 'an ApplicationContext'],
  lazy: FLAG,
  allowCircularReferences: FLAG,
  allowBeanDefinitionOverriding: FLAG,
  workers: [(value) => Number.isInteger(value) && (value as number) >= 0, 'a whole number, 0 or more'],
  cache: [(value) => value === false || typeof value === 'string', 'a folder, or false'],
  leaveToNode: TEXTS,
  logger: [(value) => OBJECT[0](value) && typeof (value as Logger).warn === 'function', 'a pino logger'],
  args: TEXTS,
  namespaces: OBJECT,
  resourceLoader: [(value) => typeof value === 'function', 'a function'],
  trace: TEXT,
};

/** Refuses a wrong value, and a name that looks misspelt. Other names are left alone: they may be a caller's own. */
export function checkOptions(options: BaseOptions): void {
  for (const name in options) {
    const value = options[name as keyof BaseOptions];
    if (value === undefined) continue;
    if (isOption(name)) {
      const [isValid, expected] = RULES[name];
      if (!isValid(value)) throw invalidOption(name, `Give ${expected}.`);
    } else {
      const hint = didYouMean(name, Object.keys(RULES));
      if (hint !== '') throw invalidOption(name, hint.trim());
    }
  }
}

export function isOption(name: string): name is keyof BaseOptions {
  return Object.hasOwn(RULES, name);
}

/** A context's own options, between what roastery.config.json and the flags say when it runs under the command. */
export function completeOptions<Options extends BaseOptions>(own: Options): CompleteOptions<Options> {
  checkOptions(own);
  const { fallback, forced } = processDefaults;
  const given = Object.fromEntries(Object.entries(own).filter(([, value]) => value !== undefined));
  // A context that names sources of its own, a child for example, must not get the file's as well.
  const namesSources = (own.scan ?? own.config ?? own.classes) !== undefined;
  const sources = namesSources ? { scan: undefined, config: undefined, classes: undefined } : undefined;
  const options: BaseOptions = { ...fallback, ...sources, ...given, ...forced };
  if (fallback?.properties ?? forced?.properties)
    options.properties = { ...fallback?.properties, ...own.properties, ...forced?.properties };
  return { ...(options as Options), root: resolve(withSlashes(options.root ?? '.')) };
}

export function sourceOptions(
  { root, classpath = ['.', 'src'], workers, cache, leaveToNode }: CompleteOptions,
  logger: Logger,
): SourceOptions {
  return {
    root,
    classpath: classpath.map((folder) => resolve(root, withSlashes(folder))),
    workers,
    cache: cache === false ? false : resolve(root, withSlashes(cache ?? DEFAULT_CACHE)),
    leaveToNode,
    logger,
  };
}

function isListOf(value: unknown, ...types: string[]): boolean {
  return Array.isArray(value) && value.every((item) => types.includes(typeof item));
}

function withSlashes(path: string): string {
  return path.replaceAll('\\', '/');
}
