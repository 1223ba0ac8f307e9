import { BundleMessageSource, formatMessage } from '../environment/messages.js';
import { noSuchMessage } from '../errors/lookup.js';
import type { Factory } from '../factory/factory.js';
import type { MessageSource } from '../model/extensions.js';

export const MESSAGE_SOURCE = 'messageSource';

/** Asks the bean `messageSource` of this context, then those of its ancestors, and then uses the fallback. */
export function getMessage(
  factory: Factory,
  code: string,
  args: readonly unknown[],
  wanted: string | undefined,
  fallback: string | undefined,
): string {
  factory.assertOpen();
  const locale = wanted ?? Intl.DateTimeFormat().resolvedOptions().locale;
  let standIn: string | undefined;
  for (let owner: Factory | undefined = factory; owner !== undefined; owner = owner.parent) {
    if (owner.ownerOf(MESSAGE_SOURCE) !== owner) continue;
    const source = owner.getNow(MESSAGE_SOURCE) as MessageSource;
    const message = source.findMessage(code, args, locale);
    if (message !== undefined) return message;
    if (owner === factory && source instanceof BundleMessageSource) standIn = source.defaultMessage(code);
  }
  if (fallback !== undefined) return args.length === 0 ? fallback : formatMessage(fallback, args, locale);
  if (standIn === undefined) throw noSuchMessage(code, locale);
  return standIn;
}
