const PACKAGES = ['plain', 'flagged', 'unflagged', 'callable', 'modern', 'dual'];

// Whether tsc accepts such an import depends on the options, but what it writes for it does not depend on types.
const UNCHECKED = '// @ts-ignore\n';

/** Each form of import, on CommonJS and ES packages. */
export function interop(random, { isCommonJs, followsNode }) {
  const forms = [
    (id, from) => `import a${id} from ${from};
      show('default', () => a${id});`,
    (id, from) => `import { default as a${id} } from ${from};
      show('named default', () => a${id});`,
    (id, from) => `import * as a${id} from ${from};
      show('namespace', () => [typeof a${id}, Object.keys(a${id}), (a${id} as any).default]);
      show('call it', () => (a${id} as any)());`,
    (id, from) => `import a${id}, * as b${id} from ${from};
      show('both', () => [typeof a${id}, (a${id} as any) === (b${id} as any).default, (a${id} as any) === b${id}]);`,
    (id, from) => `import { count as a${id}, bump as b${id}, self as c${id} } from ${from};
      show('named', () => [a${id}, b${id}(), a${id}, c${id}()]);`,
    (id, from) => `import * as a${id} from ${from};
      show('members', () => [a${id}.count, a${id}.bump(), a${id}.count, a${id}.self()]);`,
    (id, from) => `import a${id}, { count as b${id} } from ${from};
      show('default and named', () => [typeof a${id}, b${id}]);`,
    (id, from) => `export { default as a${id}, count as b${id} } from ${from};`,
    (id, from) => `export * as a${id} from ${from};`,
    (isCommonJs || followsNode) &&
      ((id, from) => `import a${id} = require(${from});
      show('required', () => [typeof a${id}, Object.keys(a${id})]);`),
  ];
  const user = random.some(7, forms).map((form, id) => {
    const name = random.pick(PACKAGES);
    return UNCHECKED + form(id, `'${name}'`).replace(/\n +show\('/g, `\nshow('${name}: `);
  });
  return {
    user,
    star: `${UNCHECKED}export * from '${random.pick(PACKAGES.filter((name) => name !== 'callable'))}';`,
    main: `import * as user from './user.js';
      import * as star from './star.js';
      say('handed on', user);
      say('through a star', Object.keys(star));`,
  };
}
