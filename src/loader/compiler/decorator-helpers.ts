import type { UserValue } from '../../model/basics.js';

type LegacyDecorator = (target: object, key?: PropertyKey, detail?: UserValue) => UserValue;

/** What code with `experimentalDecorators` calls, by the names that oxc gives them. */
export const DECORATOR_HELPERS = {
  /** `descriptor` is null for a method or accessor, whose own is looked up, and undefined for a field. */
  decorate(decorators: (LegacyDecorator | undefined)[], target: object, key?: PropertyKey, descriptor?: null): unknown {
    if (key === undefined) return decorators.reduceRight<object>((type, apply) => apply?.(type) || type, target);
    const original = descriptor === null ? Object.getOwnPropertyDescriptor(target, key) : undefined;
    const result = decorators.reduceRight((current, apply) => apply?.(target, key, current) || current, original);
    if (result) Object.defineProperty(target, key, result);
    return result;
  },

  decorateParam(index: number, apply: LegacyDecorator): LegacyDecorator {
    return (target, key) => void apply(target, key, index);
  },

  /** Does nothing unless the application has loaded reflect-metadata. */
  decorateMetadata(key: string, value: unknown): LegacyDecorator | undefined {
    return (Reflect as { metadata?: (key: string, value: unknown) => LegacyDecorator }).metadata?.(key, value);
  },
};
