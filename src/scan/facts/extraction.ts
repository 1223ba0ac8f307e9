import type { ArrowFunctionExpression, Function as FunctionNode, TSType } from 'oxc-parser';
import type { DocComments } from './doc-comments.js';
import type { MemberFacts, ModuleFacts, TypeFacts } from './format.js';
import type { LoweredDecorators } from './lowered-decorators.js';
import type { ScopeBuilder } from './scope-builder.js';
import type { SourceText } from './source-text.js';

/** What the readers of one file share. */
export interface Extraction {
  readonly file: string;
  readonly source: Pick<SourceText, 'text' | 'position' | 'excerpt'>;
  readonly docs: DocComments;
  readonly module: ScopeBuilder;
  readonly ambient: NonNullable<ModuleFacts['ambient']>;
  /** Its types are in doc comments. */
  readonly isJavaScript: boolean;
  /** Set for a compiler's output that holds decorators. */
  readonly lowered: LoweredDecorators | undefined;
  /** Where the classes that were read so far have their bodies. */
  readonly classBodies: Set<number>;
  // Types hold members and members hold types; going through here keeps the imports of their readers one-way.
  type(node: TSType): TypeFacts;
  callSignature(node: ArrowFunctionExpression | FunctionNode): MemberFacts;
  docType(text: string): TypeFacts;
}
