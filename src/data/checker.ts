import { annotationsOf, type ApplicationChecker, type CheckedApplication, type Declaration, membersOf } from 'roastery';
import { GIVEN_INSTANCE } from './connections/embedded-engine.js';
import { propagationOf } from './database.js';
import { importKysely, importPg, importPGlite } from './peers.js';
import { DATABASE } from './registrar.js';
import { readScript, scriptsToRun } from './scripts.js';
import { readSettings } from './settings.js';
import { optionsOf, refuseUnlessAsync } from './transaction-aspect.js';

/** Finds what would keep the database from opening or a transaction from beginning. The registrar checks the repositories. */
export class DataChecker implements ApplicationChecker {
  async check(application: CheckedApplication): Promise<void> {
    if (!application.containsBeanDefinition(DATABASE)) return;
    const { location } = application.getBeanDefinition(DATABASE);
    checkTransactions(application, application.types.find('roastery/data#Transactional', location?.file)!);
    await checkDatabase(application);
  }
}

function checkTransactions({ beans, attempt }: CheckedApplication, decorator: Declaration): void {
  for (const { name, type } of beans) {
    const methods = membersOf(type).filter(({ kind }) => kind === 'method');
    for (const target of new Set([...methods.map(({ owner }) => owner), ...methods])) {
      const annotation = annotationsOf(target).find(({ declaration }) => declaration?.id === decorator.id);
      if (annotation === undefined) continue;
      if ('owner' in target) attempt(() => refuseUnlessAsync(target), name);
      attempt(() => propagationOf(optionsOf(annotation), annotation.location), name);
    }
  }
}

async function checkDatabase(application: CheckedApplication): Promise<void> {
  const { environment, logger, attempt, reportPossible } = application;
  const settings = readSettings(environment, logger, attempt);
  // An instance that the application gives may keep its rows, and is then not filled.
  const isInMemory = settings.url === undefined && !application.containsBean(GIVEN_INSTANCE);
  // A lazy context that never uses the database needs no package, and the deployment may choose the other driver.
  await importKysely().catch(reportPossible);
  if (settings.url !== undefined) await importPg().catch(reportPossible);
  if (isInMemory) await importPGlite().catch(reportPossible);
  for (const script of scriptsToRun(settings, isInMemory)) attempt(() => readScript(script, application));
}
