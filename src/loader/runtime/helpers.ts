// What compiled code calls where tsc's output has helpers of its own.

import { standardDecorators } from './standard-decorators.js';

type Exports = Record<string, unknown> & { __esModule?: boolean };

export const HELPERS = {
  standardDecorators,

  markAsModule(exports: Exports): void {
    Object.defineProperty(exports, '__esModule', { value: true });
  },

  passOn(exports: Exports, name: string, get: () => unknown): void {
    Object.defineProperty(exports, name, { enumerable: true, get });
  },

  exportStar(from: Exports, exports: Exports): void {
    for (const name in from) if (name !== 'default' && !Object.hasOwn(exports, name)) forward(from, name, exports);
  },

  importDefault(exports: Exports | undefined): Exports {
    return exports?.__esModule ? exports : { default: exports };
  },

  importStar(exports: Exports | undefined | null): Exports {
    if (exports?.__esModule) return exports;
    const namespace: Exports = {};
    for (const name of Object.getOwnPropertyNames(exports ?? {}))
      if (name !== 'default') forward(exports!, name, namespace);
    return Object.defineProperty(namespace, 'default', { enumerable: true, value: exports });
  },

  nameDefault(value: object): void {
    Object.defineProperty(value, 'name', { value: 'default' });
  },
};

/** A property that cannot change, or a getter that is itself such a forward, is copied. Any other is read at each use. */
function forward(from: Exports, name: string, to: Exports): void {
  const own = Object.getOwnPropertyDescriptor(from, name);
  const canCopy = own !== undefined && ('get' in own ? from.__esModule : !own.writable && !own.configurable);
  Object.defineProperty(to, name, canCopy ? own : { enumerable: true, get: () => from[name] });
}
