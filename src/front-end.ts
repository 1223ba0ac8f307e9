// All that works on a syntax tree. It is bundled by itself, because a warm start parses nothing and should not load it.
export { toErrorRecord } from './errors/record.js';
export { compilePackaged, compileSource, describeNative } from './loader/compiler/compile.js';
export { declaresAlike, extractFacts } from './scan/facts/extract.js';
export { parseSource } from './scan/facts/parse.js';
export { outlineOf } from './scan/outline/outline.js';
