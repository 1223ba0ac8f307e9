import { formatMessage } from '../../../environment/messages.js';
import { parseLocale } from '../../../environment/messages/locale-formats.js';
import type { MessageSource } from '../../../model/extensions.js';
import { entriesOf } from './collections.js';

/** Stands in for StaticMessageSource, whose messages are added by code. As there, a locale must fit exactly. */
export class StaticMessageSource implements MessageSource {
  parentMessageSource: MessageSource | undefined;
  useCodeAsDefaultMessage = false;
  alwaysUseMessageFormat = false;
  readonly #patterns = new Map<string, string>();

  addMessage(code: string, locale: string, pattern: string): void {
    this.#patterns.set(keyOf(code, locale), pattern);
  }

  addMessages(patterns: unknown, locale: string): void {
    for (const [code, pattern] of entriesOf(patterns)) this.addMessage(String(code), locale, String(pattern));
  }

  findMessage(code: string, args: readonly unknown[], locale: string): string | undefined {
    const pattern = this.#patterns.get(keyOf(code, locale));
    if (pattern === undefined) return this.parentMessageSource?.findMessage(code, args, locale);
    return args.length > 0 || this.alwaysUseMessageFormat ? formatMessage(pattern, args, locale) : pattern;
  }

  defaultMessage(code: string): string | undefined {
    return this.useCodeAsDefaultMessage ? code : undefined;
  }
}

function keyOf(code: string, locale: string): string {
  return `${parseLocale(locale)?.baseName ?? ''} ${code}`;
}
