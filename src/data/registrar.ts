import { dirname } from 'node:path';
import {
  type AnnotationMetadata,
  ApplicationContext,
  type BeanDefinitionRegistry,
  type ContainerError,
  type Declaration,
  defaultBeanName,
  type ImportBeanDefinitionRegistrar,
  ref,
  registerAdvice,
} from 'roastery';
import type { Database } from './database.js';
import { repositoryNameTaken } from './errors.js';
import { openDatabase } from './open-database.js';
import { isRepository, planRepository } from './repositories/repository.js';
import { TransactionAspect } from './transaction-aspect.js';

export const DATABASE = 'roastery.data.database';
const TRANSACTIONS = 'roastery.data.transactions';
const TRANSACTIONAL =
  '@annotation(roastery/data#Transactional) || (@within(roastery/data#Transactional) && execution(!private async * *(..)))';

/** Defines the beans behind `@EnableRepositories`. */
export class RepositoriesRegistrar implements ImportBeanDefinitionRegistrar {
  async registerBeanDefinitions(metadata: AnnotationMetadata, registry: BeanDefinitionRegistry): Promise<void> {
    if (!registry.containsBeanDefinition(DATABASE)) registerDatabase(metadata, registry);
    const crudRepository = ownDeclaration('CrudRepository', metadata);
    const faults: unknown[] = [];
    for (const declaration of await interfacesInReach(metadata, (fault) => faults.push(fault))) {
      if (isRepository(declaration, crudRepository))
        faults.push(...registerRepository(declaration, crudRepository, metadata, registry));
    }
    if (faults.length > 0) throw new AggregateError(faults);
  }
}

function registerDatabase(metadata: AnnotationMetadata, registry: BeanDefinitionRegistry): void {
  const { location } = metadata.declaration;
  const decorator = ownDeclaration('Transactional', metadata);
  registry.registerBeanDefinition(DATABASE, {
    factory: openDatabase,
    constructorArgs: [{ value: ref(ApplicationContext) }],
    declaredType: ownDeclaration('Database', metadata).type,
    destroyMethod: 'close',
    location,
  });
  registry.registerBeanDefinition(TRANSACTIONS, {
    factory: (database: Database) => new TransactionAspect(database, decorator),
    constructorArgs: [{ value: ref(DATABASE) }],
    location,
  });
  const order = Number.MAX_SAFE_INTEGER;
  registerAdvice(registry, {
    bean: TRANSACTIONS,
    method: 'invoke',
    kind: 'around',
    pointcut: TRANSACTIONAL,
    order,
    location,
  });
}

/** Returns its faults. It is registered despite them, so that `roastery check` does not call it missing too. */
function registerRepository(
  declaration: Declaration,
  crudRepository: Declaration,
  { types }: AnnotationMetadata,
  registry: BeanDefinitionRegistry,
): readonly ContainerError[] {
  const name = defaultBeanName(declaration.name);
  if (registry.containsBeanDefinition(name)) {
    // Two configurations may cover one folder.
    const isSame = registry.getBeanDefinition(name).declaredType === declaration.type;
    return isSame ? [] : [repositoryNameTaken(declaration, name)];
  }
  const { create, faults } = planRepository(declaration, crudRepository, types);
  registry.registerBeanDefinition(name, {
    factory: create,
    constructorArgs: [{ value: ref(DATABASE) }],
    declaredType: declaration.type,
    location: declaration.location,
  });
  return faults;
}

function interfacesInReach(metadata: AnnotationMetadata, onFault: (error: unknown) => void): Promise<Declaration[]> {
  const decorator = ownDeclaration('EnableRepositories', metadata);
  const uses = metadata.annotations.filter(({ declaration }) => declaration === decorator);
  const folders = uses.map(({ args }) => (args[0] as string | undefined) ?? '.');
  const base = dirname(metadata.declaration.location!.file);
  return metadata.types.scan(folders.length === 0 ? ['.'] : folders, { base, kind: 'interface', onFault });
}

function ownDeclaration(name: string, { types, declaration }: AnnotationMetadata): Declaration {
  return types.find(`roastery/data#${name}`, declaration.location?.file)!;
}
