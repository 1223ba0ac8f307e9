// What roastery and TypeScript's checker each make of the pairs of generated-types.js.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { checkout } from '../support/project.js';

const ts = createRequire(join(checkout, 'test/typescript-5/package.json'))('typescript');

/** For each pair, whether the bean's type is assignable to the parameter's, and whether it is to that of its items. */
export function verdictsOfChecker(root) {
  const files = ['src/given.ts', 'src/wanted.ts'].map((file) => join(root, file));
  const program = ts.createProgram(files, {
    strict: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.NodeNext,
    lib: ['lib.es2023.d.ts'],
    types: ['node'],
    typeRoots: [join(checkout, 'node_modules/@types')],
  });
  const checker = program.getTypeChecker();
  const [givers, takers] = files.map((file) =>
    program
      .getSourceFile(file)
      .statements.filter(ts.isClassDeclaration)
      .map(({ members }) => members[0]),
  );
  return givers.map((giver, at) => {
    const [given, wanted] = [giver, takers[at].parameters[0]].map(({ type }) => checker.getTypeFromTypeNode(type));
    const item =
      wanted.getStringIndexType() ?? checker.getTypeArguments(wanted).at(wanted.symbol?.name === 'Map' ? 1 : 0);
    return {
      fits: checker.isTypeAssignableTo(given, wanted),
      fitsAsItem: item !== undefined && checker.isTypeAssignableTo(given, item),
    };
  });
}

/** 'injected', 'collected', 'absent', or 'undecided' where it says that it cannot tell. */
export async function outcomeOf(blueprint, at) {
  try {
    const context = await blueprint.createContext({ profiles: [`p${at}`] });
    const { it } = context.getBean('taker');
    await context.close();
    if (it.isGiven) return 'injected';
    return (it.size ?? Object.keys(it).length) > 0 ? 'collected' : 'absent';
  } catch (error) {
    if (error.code !== 'NO_SUCH_BEAN') throw error;
    return /type checker|cannot take every value/.test(error.message) ? 'undecided' : 'absent';
  }
}
