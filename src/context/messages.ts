import { BundleMessageSource, formatMessage } from '../environment/messages.js';
import { noSuchMessage } from '../errors/lookup.js';
import type { Creator } from '../factory/assembly/creator.js';
import type { MessageSource } from '../model/extensions.js';

export const MESSAGE_SOURCE = 'messageSource';

/** Asks the bean `messageSource` of this context, then those of its ancestors, and then uses the fallback. */
export function getMessage(
  creator: Creator,
  code: string,
  args: readonly unknown[],
  wanted: string | undefined,
  fallback: string | undefined,
): string {
  creator.assertOpen();
  const locale = wanted ?? Intl.DateTimeFormat().resolvedOptions().locale;
  let standIn: string | undefined;
  for (let owner: Creator | undefined = creator; owner !== undefined; owner = owner.parent) {
    if (owner.index.ownerOf(MESSAGE_SOURCE) !== owner.index) continue;
    const source = owner.lookups.getNow(MESSAGE_SOURCE) as MessageSource;
    const message = source.findMessage(code, args, locale);
    if (message !== undefined) return message;
    if (owner === creator && source instanceof BundleMessageSource) standIn = source.defaultMessage(code);
  }
  if (fallback !== undefined) return args.length === 0 ? fallback : formatMessage(fallback, args, locale);
  if (standIn === undefined) throw noSuchMessage(code, locale);
  return standIn;
}
