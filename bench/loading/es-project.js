// An ES project that is almost all packages. On Node, rxjs and the S3 client load as CommonJS, the rest as ES modules.
import { reportStatement } from '../frame/contender.js';
import { TOOLS } from './packages.js';

const MANIFEST = {
  private: true,
  type: 'module',
  dependencies: {
    '@aws-sdk/client-s3': '3.1194.0',
    'date-fns': '4.4.0',
    effect: '3.22.6',
    kysely: '0.28.21',
    'lodash-es': '4.18.1',
    ramda: '0.32.0',
    rxjs: '7.8.2',
    zod: '4.6.7',
  },
  devDependencies: { ...TOOLS, '@types/lodash-es': '4.17.12', '@types/ramda': '0.32.0' },
};

const TSCONFIG = {
  include: ['src'],
  compilerOptions: { module: 'nodenext', target: 'es2022', outDir: 'dist', strict: true, skipLibCheck: true },
};

const MAIN = `import { S3Client } from '@aws-sdk/client-s3';
import { addDays, format } from 'date-fns';
import { Effect } from 'effect';
import { DummyDriver, Kysely, PostgresAdapter, PostgresIntrospector, PostgresQueryCompiler } from 'kysely';
import { camelCase } from 'lodash-es';
import { pluck, sum } from 'ramda';
import { firstValueFrom, from, reduce } from 'rxjs';
import { z } from 'zod';

interface Order { drink: string; cups: number }

const Orders = z.array(z.object({ drink: z.string(), cups: z.coerce.number() }));
const orders: Order[] = Orders.parse([{ drink: 'flat white', cups: '2' }, { drink: 'mocha', cups: 3 }]);
const database = new Kysely<{ orders: Order }>({
  dialect: {
    createAdapter: () => new PostgresAdapter(),
    createDriver: () => new DummyDriver(),
    createIntrospector: (kysely) => new PostgresIntrospector(kysely),
    createQueryCompiler: () => new PostgresQueryCompiler(),
  },
});

const proof = {
  s3: await new S3Client({ region: 'eu-west-1', defaultsMode: 'standard' }).config.region(),
  dateFns: format(addDays(new Date(2024, 1, 28), 2), 'MMMM do'),
  effect: await Effect.runPromise(Effect.forEach(orders, ({ cups }) => Effect.succeed(cups * 2))),
  kysely: database.selectFrom('orders').select('drink').where('cups', '>', 2).compile().sql,
  lodash: camelCase(orders[0].drink),
  ramda: sum(pluck('cups', orders)),
  rxjs: await firstValueFrom(from(orders).pipe(reduce((product, { cups }) => product * cups, 1))),
  zod: orders[0].cups,
};
${reportStatement('{ proof, ready: performance.now() }')}
`;

export const esProject = {
  name: 'es-project',
  packages: { name: 'es-project', manifest: MANIFEST },
  files: { 'src/main.ts': MAIN, 'tsconfig.json': TSCONFIG },
  expect: {
    s3: 'eu-west-1',
    dateFns: 'March 1st',
    effect: [4, 6],
    kysely: 'select "drink" from "orders" where "cups" > $1',
    lodash: 'flatWhite',
    ramda: 5,
    rxjs: 6,
    zod: 2,
  },
  swc: { args: ['--import', '@swc-node/register/esm-register'] },
};
