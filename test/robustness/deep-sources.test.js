// A failure here is a segmentation fault, so the sources are scanned in other processes.
import test from 'ava';
import { node, project } from '../support/project.js';
import { component } from '../support/sources.js';

const nest =
  (head, before, middle, after = '', tail = '') =>
  (depth) =>
    head + before.repeat(depth) + middle + after.repeat(depth) + tail;
const statement = (...parts) => nest('', ...parts);
const value = (...parts) => nest('export const x = ', ...parts);
const type = (...parts) => nest('export type T = ', ...parts);

/** Chains that generated code really has. Each is named by its file. */
const CHAINS = {
  'else-if.ts': statement('if (n === 1) x = a ? b.c : d;\nelse ', 'x = 0;'),
  'else-if-blocks.js': statement('if(a){b()}else ', '{}'),
  'else-if-without-semicolons.js': statement('if (a) b()\nelse ', 'c()'),
  'else-if-loops.ts': statement('if (a) for (;;) d(); else ', ';'),
  'if.ts': statement('if (a)\n', 'b'),
  'while.js': statement('while (a)\n', 'b'),
  'for.ts': statement('for await (const a of b)\n', 'c'),
  'do.js': statement('do ', 'a;', 'while (b);'),
  'labels.ts': statement('a:\n', 'b'),
  'concatenation.ts': value("'é😀' + a.b(c) +\n", "''"),
  'logical.js': value('a.b === 1 ||\n', 'c'),
  'bits.ts': nest('export const x = { a: ', '1 | ', '1', '', ' }'),
  'powers.js': value('a ** ', 'a'),
  'instanceof.ts': value('a\ninstanceof ', 'b'),
  'assignments.js': value('a = ', '0'),
  'conditions.ts': value('a.b < 1 ? f(c) :\n', 'd'),
  'arrows.ts': value('a =>\n', 'b'),
  'not.js': value('!', 'a'),
  'new.ts': value('new\n', 'A'),
  'await.ts': value('await ', 'a'),
  'typeof.js': value('typeof ', 'a'),
  'calls.ts': value('', 'a', '\n  .b<C, D>()'),
  'members.js': value('', 'a', '?.b'),
  'non-null.ts': value('', 'a', '!'),
  'as.ts': value('', 'a', ' as B<C, D>'),
  'array-types.ts': type('', 'A', '[]'),
  'keyof.ts': type('keyof ', 'A'),
  'conditional-types.ts': type('A extends B<C, D> ? E :\n', 'F'),
  'function-types.ts': type('() => ', 'A'),
};

const NESTS = {
  'templates.ts': value('`${', 'a', '}`'),
  'elements.tsx': value("<p>it's (", '', '</p>'),
  'attributes.js': value('<a b={', '1', '} />'),
  'functions.js': value('function () { return ', '1', '}'),
  'classes.js': value('class { a() { return ', '1', '}}'),
  'heritage.ts': value('class extends ', 'A', ' {}'),
  'spaced-type-arguments.ts': type('A <B, ', 'C', '>'),
  'namespaces.ts': nest('export namespace a', '.a', ' {}'),
  'after-quote.js': nest("if (a) /'/.test(b), ", '[', '', ']'),
  'after-backtick.ts': nest('const a = /[/`]/;\nx = ', '(', '1', ')'),
  'after-division.js': nest('a++ / ', '(', '1', ')', ' / 2'),
};

const SCAN = `
  import { readdirSync } from 'node:fs';
  import { createContext } from 'roastery';
  const outcomes = {};
  for (const name of readdirSync('cases')) {
    try {
      const options = { scan: ['cases/' + name], lazy: true, cache: false, workers: Number(process.argv[2]) };
      const context = await createContext(options);
      outcomes[name] = context.containsBean('marker') ? 'read' : 'passed over';
      await context.close();
    } catch ({ code, message, location }) {
      outcomes[name] = { code, message, location };
    }
  }
  console.log(JSON.stringify(outcomes));`;

/** Scans each source in a context of its own. Gives 'read' or the error, by name. */
async function scanEach(t, sources, workers = 0) {
  const files = Object.entries(sources).flatMap(([name, text]) => [
    [`cases/${name}/${name}`, text],
    [`cases/${name}/marker.ts`, component('Marker')],
  ]);
  const root = project(t, { 'scan.js': SCAN, ...Object.fromEntries(files) });
  const { status, stdout, stderr } = await node(['scan.js', workers], { cwd: root });
  t.is(status, 0, stderr);
  return JSON.parse(stdout);
}

function atDepth(shapes, depth) {
  return Object.fromEntries(Object.entries(shapes).map(([name, shape]) => [name, shape(depth)]));
}

function assertRead(t, outcomes) {
  for (const [name, outcome] of Object.entries(outcomes)) t.is(outcome, 'read', name);
}

function assertRefused(t, outcomes) {
  for (const [name, { code, location }] of Object.entries(outcomes)) {
    t.is(code, 'LIMIT_EXCEEDED', name);
    t.true(location.file.endsWith(name), name);
  }
}

for (const [where, workers] of [
  ['the calling thread', 0],
  ['a scanner thread', 1],
]) {
  test.serial(`a source that would overflow the parser's stack is refused on ${where}`, async (t) => {
    assertRefused(t, await scanEach(t, atDepth({ ...CHAINS, ...NESTS }, 50_000), workers));
  });

  test.serial(`a chain of a thousand links is read on ${where}`, async (t) => {
    assertRead(t, await scanEach(t, { ...atDepth(CHAINS, 1000), ...atDepth(NESTS, 250) }, workers));
  });

  test.serial(`a chain just within the limit is read on ${where}`, async (t) => {
    const sources = {
      'sum.ts': value("'a' + ", "''")(9900),
      'short-sum.js': value('a+', 'a')(9000),
      'namespaces.ts': NESTS['namespaces.ts'](999),
      'else-if.js': CHAINS['else-if-blocks.js'](1240),
      'for.ts': CHAINS['for.ts'](1240),
      'arrays.js': value('[', '', ']')(990),
    };
    assertRead(t, await scanEach(t, sources, workers));
  });
}

test.serial('a small file of one-character tokens is refused too', async (t) => {
  const sources = { 'open.js': '['.repeat(6000), 'do.js': 'do '.repeat(5000), 'bangs.ts': type('!', 'A')(6000) };
  assertRefused(t, await scanEach(t, sources));
});

test.serial('chains inside one another count together', async (t) => {
  const sources = {
    'branches.js': nest('', `${'if (a) b; else '.repeat(1000)}{`, '', '}')(20),
    'sums.js': value('(', 'a', `${' + a'.repeat(5000)})`)(20),
  };
  assertRefused(t, await scanEach(t, sources));
});

test.serial('a tree that the parser can build but the scanner cannot walk is refused', async (t) => {
  const sources = { 'members.ts': value('', 'a', '.b')(9900), 'namespaces.ts': NESTS['namespaces.ts'](3000) };
  const { 'members.ts': members, ...refused } = await scanEach(t, sources);
  assertRefused(t, refused);
  // How deep a walk can go depends on the version of Node.
  if (members !== 'read') assertRefused(t, { 'members.ts': members });
});

test.serial('a long file that is flat is read, with or without semicolons', async (t) => {
  const flat = {
    'statements.js': statement('if (a) b = c\nd++\nwhile (e) { f }\ndo g(); while (h)\n', ''),
    'minified.js': statement('if(a){b=/[(\'"]/}try{}catch{}', ''),
    'cases.ts': nest('switch (a) {', 'case b: ', '}'),
    'members.ts': nest('interface A {\n', 'a(): void\n', '}'),
    'keys.ts': nest('interface A {\n', '[B.c]: D<E>\n', '}'),
    'union.ts': type("| 'a'\n", ''),
    'union-member.ts': nest('interface A { b?: ', "| 'a'", '}'),
    'comparisons.ts': nest('x = {', 'a: b < c, ', '}'),
    'siblings.tsx': nest('x = <ul>', '<li a="(">it\'s ({b}<br /></li>', '</ul>'),
    'generics.tsx': statement('f(<T,>(a: T) => a)\n;', ''),
    'template.ts': nest('x = `', '${a}(', '`'),
  };
  assertRead(t, await scanEach(t, atDepth(flat, 11_000)));
});

test.serial('a doc comment whose type nests too deep does not fail its file', async (t) => {
  const text = `/** @typedef {${'keyof '.repeat(20_000)}A} B */\nexport class C {}`;
  assertRead(t, await scanEach(t, { 'documented.js': text }));
});

test.serial('the refusal gives the place, the limit and the fix', async (t) => {
  const { 'a.ts': error } = await scanEach(t, { 'a.ts': `// ☕\n${'while (a)\n'.repeat(2000)};` });
  t.like(error.location, { line: 1250, column: 7 });
  t.regex(error.message, /a chain of 10,000 operators or calls, 1,250 branches, .* or 1,000 brackets/);
  t.regex(error.message, /Split the chain into several statements/);
});
