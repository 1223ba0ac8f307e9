import { start } from '../support/project.js';

const IMPORTS = `import {
  After, AfterReturning, AfterThrowing, Around, Aspect, Autowired, Bean, Before, Component, Configuration, type Lazy, Lookup, Order,
  Pointcut, PostConstruct, Scope, type JoinPoint, type Ordered, type ProceedingJoinPoint,
} from 'roastery'; export const log: string[] = [];`.replaceAll('\n', '');

/** The source of src/shop.ts, with the decorators imported on its first line. */
export function shop(source) {
  return {
    'src/shop.ts': `${IMPORTS}${source}\n@Configuration() export class Notes { @Bean() log(): string[] { return log; } }`,
  };
}

/** Starts that one module. `log` is the array that its beans write to. */
export async function startShop(t, source, options) {
  const context = await start(t, shop(source), options);
  return { context, log: context.getBean('log') };
}
