import { execSync } from 'node:child_process';
import { readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { parseSync, Visitor } from 'oxc-parser';
import { ancestorsOf, describeType, membersOf } from 'roastery';
import { globSync } from 'tinyglobby';
import { checkout, project } from '../support/project.js';
import { typesOf } from './support.js';

const installed = realpathSync(join(checkout, 'node_modules'));

/** The lines on which a plain walk of the syntax tree meets a class with a name. */
function linesOfClasses(file) {
  const text = readFileSync(file, 'utf8');
  const lines = [];
  const note = ({ id }) => id && lines.push(`${file}:${text.slice(0, id.start).split('\n').length}`);
  new Visitor({ ClassDeclaration: note, ClassExpression: note }).visit(parseSync(file, text).program);
  return lines;
}

function typesUsedBy(declaration) {
  const signatures = [declaration, ...membersOf(declaration.type)].flatMap((part) => part.signatures);
  const parameters = signatures.flatMap((signature) => signature.parameters);
  return [...ancestorsOf(declaration), ...[...declaration.members, ...parameters].map(({ type }) => type)];
}

for (const pattern of ['rxjs/src/internal/**/*.ts', 'kysely/dist/esm/**/*.d.ts', 'pg/lib/**/*.js']) {
  test(`no class of ${pattern} is missed, and its imports are followed`, async (t) => {
    const files = globSync(pattern, { cwd: installed, absolute: true });
    const classes = await (await typesOf(t, {}, { workers: 0 })).scan(files);
    const found = new Set(classes.map(({ location }) => `${location.file}:${location.line}`));
    const expected = files.flatMap(linesOfClasses);
    t.true(expected.length > 5);
    t.deepEqual(
      expected.filter((place) => !found.has(place)),
      [],
    );
    const lost = classes.flatMap(typesUsedBy).filter(({ reason }) => /not found|does not export/.test(reason ?? ''));
    t.deepEqual(lost.map(describeType), []);
  });
}

// Only Linux enforces the limit on address space.
const onLinux = process.platform === 'linux' ? test : test.skip;

onLinux('the facts are the same where the parser cannot use raw transfer', async (t) => {
  const root = project(
    t,
    {
      'a.ts': `// ☕😀\nimport { Order } from 'roastery';\n/** @since 2 */ @Order(-1, 10n, 'é') export class A { constructor(a: A[], b = /x/) {} }`,
      'main.js': `import { createContext, describeType } from 'roastery'; import { parseSync } from 'oxc-parser';
      const { location, tags, annotations, signatures } = (await createContext({ cache: false })).types.find('./a.ts#A');
      console.log(location, tags, annotations[0].args, signatures[0].parameters.map(({ type }) => describeType(type)));
      try { parseSync('a.ts', '', { rawTransfer: true }); console.log('raw'); } catch { console.log('refused'); }`,
    },
    { packages: ['oxc-parser'] },
  );
  const run = (limit) => execSync(`ulimit -v ${limit}; "${process.execPath}" main.js`, { cwd: root, encoding: 'utf8' });
  const raw = run('unlimited');
  t.regex(raw, /line: 3[^]*10n, 'é'[^]*'A\[\]', 'RegExp' \]\nraw\n$/);
  t.is(run(1_800_000), raw.replace(/raw\n$/, 'refused\n'));
});
