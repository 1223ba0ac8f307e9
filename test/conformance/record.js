// Usage: node record.js CASE_OR_FOLDER...   Runs each case on real Spring and rewrites its `expected` section.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { findCases, readCase, unpack, writeCase } from './txtar.js';

const JARS = [
  'spring3-core',
  'spring3-beans',
  'spring3-context',
  'spring3-aop',
  'spring3-expression',
  'aspectjweaver',
  'aopalliance',
  'commons-logging',
  'gson',
  'geronimo-annotation-1.3-spec',
  'atinject-jsr330-api',
];
// Every Java section gets these, so that a case shows only what it is about.
const IMPORTS =
  [
    'java.util',
    'javax.annotation',
    'org.aspectj.lang',
    'org.aspectj.lang.annotation',
    ...[
      'beans',
      'beans.factory',
      'beans.factory.annotation',
      'beans.factory.config',
      'beans.factory.support',
      'context',
      'context.annotation',
      'context.event',
      'core',
      'core.annotation',
      'core.env',
      'core.type',
      'stereotype',
    ].map((name) => `org.springframework.${name}`),
  ]
    .map((name) => `import ${name}.*;`)
    .join(' ') +
  ['annotation.Scope', 'annotation.PropertySource', 'event.EventListener']
    .map((name) => ` import org.springframework.context.${name};`)
    .join('');

const scratch = mkdtempSync(join(tmpdir(), 'record-'));
const cases = findCases(process.argv.slice(2)).map((file, i) => {
  const folder = join(scratch, `${i}-${basename(file, '.txtar')}`);
  const parsed = readCase(file);
  unpack(parsed.sections, folder, (name) => name !== 'expected' && !name.endsWith('.ts'));
  for (const [name, text] of parsed.sections) {
    if (!name.endsWith('.java')) continue;
    const javaPackage = name.slice(0, -'.java'.length).replaceAll('/', '.');
    writeFileSync(join(folder, name), `package ${javaPackage}; ${IMPORTS} ${text}`);
  }
  return { file, folder, parsed };
});

const classpath = [join(scratch, 'classes'), ...JARS.map((jar) => `/usr/share/java/${jar}.jar`)].join(':');
const sources = ['Recorder', 'AsmApi'].map((name) => fileURLToPath(new URL(`spring/${name}.java`, import.meta.url)));
execFileSync('javac', ['-J-XX:TieredStopAtLevel=1', '-cp', classpath, '-d', join(scratch, 'classes'), ...sources], {
  stdio: 'inherit',
});
// With that pairing CGLIB's proxies carry stack maps that Java 17's verifier rejects, though they run.
execFileSync(
  'java',
  [
    '-XX:TieredStopAtLevel=1',
    '-XX:+UnlockDiagnosticVMOptions',
    '-XX:-BytecodeVerificationRemote',
    '--add-opens',
    'java.base/java.lang=ALL-UNNAMED',
    '-Dfile.encoding=UTF-8',
    '-cp',
    classpath,
    'Recorder',
    ...cases.map((c) => c.folder),
  ],
  { stdio: 'inherit' },
);

for (const { file, folder, parsed } of cases) {
  const output = existsSync(join(folder, 'expected')) ? readFileSync(join(folder, 'expected'), 'utf8') : undefined;
  if (output === undefined || output.includes('! UNMAPPED')) {
    console.error(`not recorded: ${file}`);
    process.exitCode = 1;
    continue;
  }
  parsed.sections.set('expected', output);
  writeCase(file, parsed);
}
rmSync(scratch, { recursive: true });
