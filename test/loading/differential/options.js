// A project's tsconfig and package type, and what follows from them for the programs in it.

/** Seeds take these in turn, so that any run of that many seeds covers them all. */
export const LAYOUTS = [
  { module: 'commonjs', types: [undefined, 'commonjs'], format: 'commonjs', esModuleInterop: false },
  { module: 'nodenext', types: ['module'], format: 'module' },
  { module: 'node16', types: [undefined, 'commonjs'], format: 'commonjs' },
  { module: 'esnext', types: ['module', 'module', undefined], format: 'module' },
  { module: 'commonjs', types: [undefined, 'commonjs'], format: 'commonjs', esModuleInterop: true },
  { module: 'node16', types: ['module'], format: 'module' },
  { module: 'nodenext', types: [undefined, 'commonjs'], format: 'commonjs' },
  { module: undefined, types: ['module'], format: 'module' },
];

const TARGETS = ['es2019', 'es2020', 'es2021', 'es2022', 'es2023', 'es2024', 'esnext'];

/** An option that is `undefined` is left out, so that the default of TypeScript `version` applies. */
export function chooseOptions(random, layout, version) {
  const { module, format } = layout;
  const followsNode = module?.startsWith('node') ?? false;
  const flag = (share) => (random.chance(share) ? true : random.pick([undefined, undefined, false]));

  // Left to itself, version 5 writes ES5, unless the module kind implies a target.
  const anyTarget = random.pick(TARGETS);
  const target = random.chance(0.3) && (followsNode || version > 5) ? undefined : anyTarget;
  const verbatimModuleSyntax = flag(format === 'module' ? 0.3 : 0);
  const isolatedModules = withImplied(flag(0.25), verbatimModuleSyntax);
  const experimentalDecorators = flag(0.65);

  const compilerOptions = {
    module,
    // Version 5 would otherwise not look in node_modules.
    moduleResolution: format === 'module' && !followsNode ? 'bundler' : undefined,
    target,
    esModuleInterop: chooseInterop(random, layout, version),
    useDefineForClassFields: flag(0.25),
    isolatedModules,
    verbatimModuleSyntax,
    preserveConstEnums: withImplied(flag(0.3), isolatedModules || verbatimModuleSyntax),
    strict: flag(0.35),
    strictNullChecks: random.pick([undefined, undefined, true, false]),
    experimentalDecorators,
    emitDecoratorMetadata: flag(experimentalDecorators ? 0.85 : 0),
  };
  return { type: random.pick(layout.types), format, followsNode, compilerOptions };
}

/** tsc refuses an option that is switched off while another one implies it. */
function withImplied(value, isImplied) {
  return isImplied && value === false ? undefined : value;
}

/** Version 7 cannot switch it off, and for the kind `commonjs` version 5 has it off unless asked. */
function chooseInterop(random, { esModuleInterop }, version) {
  const isStated = random.chance(0.5);
  if (esModuleInterop === false) return isStated && version === 5 ? false : undefined;
  return isStated || (esModuleInterop && version === 5) ? true : undefined;
}

/** The extension of one program's files, and what that program may use. */
export function chooseDialect(random, { format, followsNode, compilerOptions: options }, version) {
  const mayBeCommonJs = !options.verbatimModuleSyntax && (followsNode || format === 'commonjs');
  const mayBeModule = followsNode || format === 'module';
  const extension = random.chance(0.75) ? '.ts' : random.pick([mayBeCommonJs && '.cts', mayBeModule && '.mts']);
  const isCommonJs = extension === '.ts' ? format === 'commonjs' : extension === '.cts';
  const target = options.target ?? (version === 5 && options.module === 'nodenext' ? 'esnext' : undefined);
  return {
    extension,
    isCommonJs,
    followsNode,
    omitsExtensions: isCommonJs && extension === '.ts' && !followsNode && random.chance(0.7),
    isVerbatim: Boolean(options.verbatimModuleSyntax),
    isIsolated: Boolean(options.isolatedModules || options.verbatimModuleSyntax),
    // The kind that tsc derives from an older target has no top-level await, and may have no `import()`.
    hasModuleKind: options.module !== undefined,
    hasLegacyDecorators: Boolean(options.experimentalDecorators),
    hasMetadata: Boolean(options.emitDecoratorMetadata),
    // For `esnext`, tsc leaves standard decorators and `accessor` as they are, and Node cannot run them.
    lowersProposals: target !== 'esnext',
  };
}
