import type { MessageSource } from '../model/extensions.js';
import { readBoolean } from './conversion/scalars.js';
import { parseLocale } from './messages/locale-formats.js';
import { formatMessage } from './messages/message-format.js';
import { readPropertyFile } from './property-files.js';
import type { ResourceFinder } from './resources.js';

export { formatMessage } from './messages/message-format.js';

type Bundle = ReadonlyMap<string, string>;

/** Locales come from requests, so there is no end to those that can be asked for. */
const MOST_CACHED_LOCALES = 512;

/**
 * Messages from `name_language_COUNTRY.properties` files: Spring's ResourceBundleMessageSource.
 * Its setters also take text, since bean files know no declared types for them.
 */
export class BundleMessageSource implements MessageSource {
  readonly #resources: ResourceFinder;
  readonly #bundlesByLocale = new Map<string, readonly Bundle[]>();
  #basenames: readonly string[] = [];
  #encoding: string | undefined;
  #parent: MessageSource | undefined;
  #fallbackLocale: string | undefined;
  #usesSystemLocale = true;
  #alwaysFormats = false;
  #usesCodeAsDefault = false;
  #cacheMillis = Infinity;
  #cachedAt = Date.now();

  constructor(resources: ResourceFinder) {
    this.#resources = resources;
  }

  setBasename(basename: string): void {
    this.setBasenames([basename]);
  }

  /** The first that has a message wins. */
  setBasenames(basenames: string | Iterable<string>): void {
    this.#basenames = [...(typeof basenames === 'string' ? basenames.split(',') : basenames)].map((name) =>
      name.trim(),
    );
    this.#bundlesByLocale.clear();
  }

  setDefaultEncoding(encoding: string): void {
    this.#encoding = encoding;
  }

  setParentMessageSource(parent: MessageSource): void {
    this.#parent = parent;
  }

  /** Whose files answer for a language that has none. */
  setDefaultLocale(locale: string): void {
    this.#fallbackLocale = locale;
  }

  setFallbackToSystemLocale(enabled: boolean | string): void {
    this.#usesSystemLocale = isOn(enabled);
  }

  /** Applies the rules for quotes also where there are no arguments. */
  setAlwaysUseMessageFormat(enabled: boolean | string): void {
    this.#alwaysFormats = isOn(enabled);
  }

  setUseCodeAsDefaultMessage(enabled: boolean | string): void {
    this.#usesCodeAsDefault = isOn(enabled);
  }

  /** Has the files read again after this long. A negative value keeps them for ever. */
  setCacheSeconds(seconds: number | string): void {
    this.#cacheMillis = Number(seconds) >= 0 ? Number(seconds) * 1000 : Infinity;
  }

  findMessage(code: string, args: readonly unknown[], locale: string): string | undefined {
    const pattern = this.#bundlesFor(locale)
      .find((bundle) => bundle.has(code))
      ?.get(code);
    if (pattern === undefined) return this.#parent?.findMessage(code, args, locale);
    return args.length > 0 || this.#alwaysFormats ? formatMessage(pattern, args, locale) : pattern;
  }

  /** What stands in for a message that no context has, if the caller gave no fall-back. */
  defaultMessage(code: string): string | undefined {
    return this.#usesCodeAsDefault ? code : undefined;
  }

  #bundlesFor(locale: string): readonly Bundle[] {
    if (this.#bundlesByLocale.size >= MOST_CACHED_LOCALES || Date.now() - this.#cachedAt >= this.#cacheMillis) {
      this.#bundlesByLocale.clear();
      this.#cachedAt = Date.now();
    }
    let bundles = this.#bundlesByLocale.get(locale);
    if (bundles === undefined) {
      bundles = this.#basenames.flatMap((basename) => this.#readFamily(basename, locale));
      this.#bundlesByLocale.set(locale, bundles);
    }
    return bundles;
  }

  #readFamily(basename: string, locale: string): Bundle[] {
    const read = (suffix: string): Bundle[] => this.#read(basename, suffix);
    const own = suffixesOf(locale).flatMap(read);
    const systemLocale = (): string => (this.#usesSystemLocale ? Intl.DateTimeFormat().resolvedOptions().locale : '');
    const localized = own.length > 0 ? own : suffixesOf(this.#fallbackLocale ?? systemLocale()).flatMap(read);
    return [...localized, ...read('')];
  }

  #read(basename: string, suffix: string): Bundle[] {
    const isLocation = /[:/]/.test(basename);
    const location = isLocation ? basename : `classpath:${basename.replaceAll('.', '/')}`;
    return this.#resources
      .find(`${location}${suffix}.properties`)
      .map((resource) => readPropertyFile(resource, this.#encoding));
  }
}

/** `_de_CH` and `_de` for 'de-CH', the most specific first. */
function suffixesOf(tag: string): string[] {
  const locale = parseLocale(tag);
  if (locale === undefined) return [];
  const { language, script, region, baseName } = locale;
  const choices = [baseName.split('-'), [language, script, region], [language, script], [language, region], [language]];
  const complete = choices.filter((parts) => !parts.includes(undefined));
  return [...new Set(complete.map((parts) => `_${parts.join('_')}`))];
}

function isOn(setting: boolean | string): boolean {
  return readBoolean(String(setting)) === true;
}
