import { fromFrontEnd } from '../../scan/front-end.js';
import type * as Compile from '../compiler/compile.js';

export const compileSource: typeof Compile.compileSource = fromFrontEnd('compileSource');
export const compilePackaged: typeof Compile.compilePackaged = fromFrontEnd('compilePackaged');
export const describeNative: typeof Compile.describeNative = fromFrontEnd('describeNative');
