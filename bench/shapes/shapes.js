// One graph of five prototypes, in each of the ways that applications write it.

const PROTOTYPE = "@Component() @Scope('prototype')";

const COMMON = `import { Around, Aspect, Bean, Component, Configuration, DependsOn, Lookup, PostConstruct, Scope } from 'roastery';
import type { BeanPostProcessor, FactoryBean, Lazy, ProceedingJoinPoint, Value } from 'roastery';
@Component() export class Settings { rate() { return 2; } }
${PROTOTYPE} export class Clock { constructor(readonly settings: Settings) {} }
${PROTOTYPE} export class Ledger { constructor(readonly settings: Settings) {} }
${PROTOTYPE} export class Pricing { constructor(readonly clock: Clock) {} }
${PROTOTYPE} export class Billing { constructor(readonly ledger: Ledger) {} }
`;

const BEAN_FILE = `<beans xmlns="http://www.springframework.org/schema/beans">
  <bean id="checkout" class="./src/shop.ts#Checkout" scope="prototype">
    <constructor-arg><bean class="./src/shop.ts#Pricing"><constructor-arg ref="clock"/></bean></constructor-arg>
    <constructor-arg ref="billing"/>
    <property name="tags"><list><value>a</value><value>b</value></list></property>
  </bean>
</beans>`;

function checkout({ marks = PROTOTYPE, parameter = '', members = '' } = {}) {
  return `${marks} export class Checkout {
  constructor(readonly pricing: Pricing, readonly billing: Billing, ${parameter}) {}
  total() { return 1; }
  ${members}
}\n`;
}

const NO_BEAN = checkout({ marks: '' });

export const BY_HAND = 'by hand';
export const PLAIN = 'plain';

/**
 * `source` is what the shape adds to the application. `operation(context, shop, roastery)` gives the call that is timed,
 * and `isRight` looks at what the shape is about. `mayTake` is its target, in times the graph by hand.
 */
export const SHAPES = {
  [BY_HAND]: {
    source: checkout(),
    operation(context, { Billing, Checkout, Clock, Ledger, Pricing }) {
      const settings = context.getBean('settings');
      return () => new Checkout(new Pricing(new Clock(settings)), new Billing(new Ledger(settings)));
    },
  },
  [PLAIN]: { source: checkout(), mayTake: 5 },
  'an init method': {
    source: checkout({ members: 'isReady = false; @PostConstruct() start() { this.isReady = true; }' }),
    isRight: (bean) => bean.isReady,
    mayTake: 5,
  },
  'a post-processor': {
    source: `${checkout()}@Component() export class Counter implements BeanPostProcessor {
  seen = 0;
  postProcessAfterInitialization(bean: object) { this.seen++; return bean; }
}`,
    isRight: (_, context) => context.getBean('counter').seen > 500,
    mayTake: 5,
  },
  'a @Bean method': {
    source: `${NO_BEAN}@Configuration() export class Shop {
  @Bean() @Scope('prototype') checkout(pricing: Pricing, billing: Billing): Checkout { return new Checkout(pricing, billing); }
}`,
    mayTake: 5,
  },
  'a factory in code': {
    source: NO_BEAN,
    operation(context, { Billing, Checkout, Pricing }) {
      const factory = (pricing, billing) => new Checkout(pricing, billing);
      context.registerBean(Checkout, { name: 'checkout', scope: 'prototype', deps: [Pricing, Billing], factory });
      return () => context.getBean('checkout');
    },
    mayTake: 5,
  },
  'a FactoryBean': {
    source: `${NO_BEAN}@Component('checkout') export class Maker implements FactoryBean<Checkout> {
  constructor(readonly settings: Settings) {}
  isSingleton() { return false; }
  getObject() { return new Checkout(new Pricing(new Clock(this.settings)), new Billing(new Ledger(this.settings))); }
}`,
    mayTake: 5,
  },
  'explicit arguments, from two more look-ups': {
    source: checkout(),
    operation: (context) => () => context.getBean('checkout', context.getBean('pricing'), context.getBean('billing')),
    mayTake: 5,
  },
  'depends-on': { source: checkout({ marks: `${PROTOTYPE} @DependsOn('settings')` }), mayTake: 5 },
  'XML, with an inner bean and a list': {
    source: checkout({ marks: '', members: 'tags: string[] = [];' }),
    files: { 'beans.xml': BEAN_FILE },
    options: { config: ['beans.xml'] },
    isRight: (bean) => bean.tags.join() === 'a,b',
    mayTake: 5,
  },
  'through a child context': {
    source: checkout(),
    async operation(parent, _, { createContext }) {
      const context = await createContext({ parent });
      return () => context.getBean('checkout');
    },
    mayTake: 5,
  },
  'a @Lookup method': {
    source: `${checkout()}@Component() export abstract class Till { @Lookup() next(): Checkout { throw new Error(); } }`,
    operation(context) {
      const till = context.getBean('till');
      return () => till.next();
    },
    mayTake: 5,
  },
  'a setting': {
    source: checkout({ parameter: "readonly limit: Value<number, '${shop.limit:5}'>" }),
    isRight: (bean) => bean.limit === 5,
    mayTake: 20,
  },
  'an expression': {
    source: checkout({ parameter: "readonly limit: Value<number, '#{settings.rate() * 2}'>" }),
    isRight: (bean) => bean.limit === 4,
    mayTake: 20,
  },
  advice: {
    source: `${checkout()}@Aspect() @Component() export class Timing {
  calls = 0;
  @Around('execution(* total(..))') time(point: ProceedingJoinPoint) { this.calls++; return point.proceed(); }
}`,
    isRight: (_, context) => context.getBean('timing').calls > 0,
    mayTake: 20,
  },
  'Lazy<T>': {
    source: checkout({ parameter: 'readonly settings: Lazy<Settings>' }),
    isRight: (bean) => bean.settings.rate() === 2,
    mayTake: 20,
  },
};

export function filesOf({ source, files }) {
  return { 'src/shop.ts': COMMON + source, ...files };
}
