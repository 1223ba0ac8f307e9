import type { Declaration } from '../../model/declaration.js';
import type { Binding, Scope } from './scope.js';

/** What a name can stand for. */
export type Entity = Binding | Scope | External | Missing;

/** A module of roastery or of Node, the global object, or a name in one of them. No file is read for these. */
export interface External {
  readonly is: 'external';
  /** Undefined for a module as a whole. */
  readonly declaration: Declaration | undefined;
  member(name: string): Entity;
}

export interface Missing {
  readonly is: 'missing';
  /** It completes "… because ". */
  readonly reason: string;
  /** The same wherever this very name is missed. */
  readonly id?: string | undefined;
}

/** What global declarations add to. */
export const GLOBAL = { is: 'global' } as const;

/** What a block or a namespace adds its names to. */
export type Host = Scope | Binding | typeof GLOBAL;

/** The import of a package by which a declaration file was reached. */
export interface Via {
  readonly fromFile: string;
  readonly specifier: string;
  readonly exportPath: string[];
}

export function missing(reason: string, id?: string): Missing {
  return { is: 'missing', reason, id };
}
