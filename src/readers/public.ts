export type {
  BeanAttribute,
  BeanElement,
  DecoratedBean,
  NamespaceHandler,
  NamespaceReader,
} from './beans/namespace.js';
export type { ElementRule } from './documents/tree.js';
