import { BundleMessageSource, formatMessage } from '../environment/messages.js';
import { noSuchMessage } from '../errors/lookup.js';
import type { MessageSource } from '../model/extensions.js';
import type { Workshop } from './assembly/workshop.js';

export const MESSAGE_SOURCE = 'messageSource';

/** Asks the bean `messageSource` of this context, then those of its ancestors, and then uses the fallback. */
export function getMessage(
  workshop: Workshop,
  code: string,
  args: readonly unknown[],
  wanted: string | undefined,
  fallback: string | undefined,
): string {
  const locale = wanted ?? Intl.DateTimeFormat().resolvedOptions().locale;
  const message = findMessage(workshop, code, args, locale);
  if (message !== undefined) return message;
  if (fallback !== undefined) return args.length === 0 ? fallback : formatMessage(fallback, args, locale);
  const own = ownSourceOf(workshop);
  const standIn = own instanceof BundleMessageSource ? own.defaultMessage(code) : undefined;
  if (standIn === undefined) throw noSuchMessage(code, locale);
  return standIn;
}

/** What is injected where the application has no bean of the type. */
export function messageSourceOf(workshop: Workshop): MessageSource {
  return { findMessage: (code, args, locale) => findMessage(workshop, code, args, locale) };
}

function findMessage(workshop: Workshop, code: string, args: readonly unknown[], locale: string): string | undefined {
  for (let owner: Workshop | undefined = workshop; owner !== undefined; owner = owner.parent) {
    const message = ownSourceOf(owner)?.findMessage(code, args, locale);
    if (message !== undefined) return message;
  }
  return undefined;
}

function ownSourceOf({ index, lookups }: Workshop): MessageSource | undefined {
  return index.ownerOf(MESSAGE_SOURCE) === index ? (lookups.getNow(MESSAGE_SOURCE) as MessageSource) : undefined;
}
