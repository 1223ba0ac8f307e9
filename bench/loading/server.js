// A NestJS server that knows nothing of roastery, shaped as real ones are: a CommonJS project with legacy decorators
// and their metadata, entities that import each other, barrels, and most of its code in node_modules.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { TOOLS } from './packages.js';
import { serverSources } from './server-sources.js';

const MANIFEST = {
  private: true,
  dependencies: {
    '@aws-sdk/client-s3': '3.1194.0',
    '@nestjs/common': '11.2.14',
    '@nestjs/core': '11.2.14',
    '@nestjs/platform-express': '11.2.14',
    '@nestjs/swagger': '11.4.8',
    'class-transformer': '0.5.1',
    'class-validator': '0.14.4',
    'date-fns': '4.4.0',
    ioredis: '5.11.1',
    lodash: '4.18.1',
    'reflect-metadata': '0.2.2',
    rxjs: '7.8.2',
    typeorm: '0.3.31',
    zod: '4.6.7',
  },
  devDependencies: { ...TOOLS, '@types/express': '5.0.6', '@types/lodash': '4.17.28' },
};

const TSCONFIG = {
  include: ['src'],
  compilerOptions: {
    module: 'commonjs',
    target: 'es2021',
    outDir: 'dist',
    esModuleInterop: true,
    skipLibCheck: true,
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
  },
};

// swc exports a class through a getter, which throws when an entity's metadata reads it in an import cycle.
// These two transforms together make the class a `var`, which reads as undefined there, as in tsc's output.
const SWCRC = {
  env: { targets: { node: '20' }, include: ['transform-classes', 'transform-block-scoping'] },
  module: { type: 'commonjs' },
  jsc: {
    parser: { syntax: 'typescript', decorators: true },
    transform: { legacyDecorator: true, decoratorMetadata: true, useDefineForClassFields: false },
  },
};

/** `features` is even, so that every entity has a relation, and at least 2. */
export function server(features) {
  const proof = (columnTypes) => `201 {"name":"flatWhite2","cups":3,"method":"POST"} ${features} ${columnTypes}`;
  return {
    name: `server-${features}`,
    packages: { name: 'server', manifest: MANIFEST },
    files: { ...serverSources(features), 'tsconfig.json': TSCONFIG, '.swcrc': SWCRC },
    expect: proof('Number,String,String'),
    swc: {
      args: ['--require', '@swc-node/register'],
      env: { SWCRC: 'true' },
      // swc sees one file at a time, so an imported alias becomes Object, and an imported enum the enum itself.
      expect: proof('Number,Object,'),
    },
    edit: (folder) => editService(join(folder, `src/f${features / 2}/item.service.ts`)),
  };
}

/** Changes a number in the body of a method, which leaves the proof as it is. */
function editService(file) {
  const source = readFileSync(file, 'utf8');
  writeFileSync(
    file,
    source.replace(/(?<=new Date\()\d+/, (time) => String(Number(time) + 1)),
  );
}
