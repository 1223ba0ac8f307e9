// The optional packages, each imported when it is first needed.

import type * as PGliteModule from '@electric-sql/pglite';
import type * as KyselyModule from 'kysely';
import type * as PgModule from 'pg';
import { explainMissingPeer } from 'roastery';

export function importKysely(): Promise<typeof KyselyModule> {
  return import('kysely').catch(explainMissingPeer('kysely', 'roastery/data'));
}

export function importPg(): Promise<typeof PgModule> {
  return import('pg').catch(explainMissingPeer('pg', 'roastery/data with datasource.url'));
}

export function importPGlite(): Promise<typeof PGliteModule> {
  return import('@electric-sql/pglite').catch(
    explainMissingPeer('@electric-sql/pglite', 'roastery/data without datasource.url'),
  );
}
