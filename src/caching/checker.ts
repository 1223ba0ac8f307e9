import type { ApplicationChecker, CheckedApplication, Declaration, Member } from 'roastery';
import { kindsOf } from './operations.js';
import { hasBuiltInManager, SETUP } from './setup.js';
import { verifyBuiltInManager, verifyDecorators } from './verify.js';

/** Finds every fault of the caching decorators and settings. A start ends at the first. */
export class CachingChecker implements ApplicationChecker {
  async check(application: CheckedApplication): Promise<void> {
    const { beans, types, environment, attempt } = application;
    if (!application.containsBeanDefinition(SETUP)) return;
    const kinds = kindsOf(types, application.getBeanDefinition(SETUP).location?.file);
    const caches = beans.flatMap(({ name, type }) =>
      verifyDecorators(type, cachedMembersOf, kinds, <T>(step: () => T) => attempt(step, name)),
    );
    if (hasBuiltInManager(application)) await verifyBuiltInManager(caches, environment, attempt);
  }
}

/** A decorator on the class serves its other methods too. A start leaves their faults to the first call. */
function cachedMembersOf({ members }: Declaration): readonly Member[] {
  const isAdvised = ({ name, visibility, static: isStatic }: Member): boolean =>
    visibility !== 'private' && !isStatic && !name.startsWith('#');
  return members.filter((member) => member.annotations.length > 0 || isAdvised(member));
}
