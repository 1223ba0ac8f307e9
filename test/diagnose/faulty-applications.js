// Each line that begins with `!` is one fault that a start refuses. Without those lines the application is sound.

const CORE = `import { Aspect, Autowired, Bean, Before, Component, ComponentScan, Configuration, ConfigurationProperties, Controller,
  DependsOn, EventListener, Import, ImportResource, Lookup, Order, PostConstruct, Profile, PropertySource, Qualifier, Resource, Scope,
  Service, Value } from 'roastery';`;
const WEB = `${CORE} import { ControllerAdvice, ExceptionHandler, GetMapping, PostMapping, RequestMapping, ResponseStatus,
  type PathVariable, type RequestBody, type RequestHeader, type RequestParam } from 'roastery/web';`;
const DATA = `${CORE} import { type CrudRepository, EnableRepositories } from 'roastery/data';`;
const CACHING = `${CORE} import { Cacheable, CacheEvict, CacheManager, EnableCaching } from 'roastery/caching';`;

/** Classes for bean files, with a component that needs two of their sound beans. */
const SHOP = `${CORE}
  export class Cup { size = 0; name = ''; lids: unknown[] = []; lid?: Lid; static SIZES = 3; }
  export class Lid {}
  export class Tray { constructor(size: number) {} }
  export class Saucer {}
  @Service() export class Bar { constructor(lid: Lid, saucer: Saucer) {} }`;

const xml = (body) => `<beans xmlns="http://www.springframework.org/schema/beans"
  xmlns:util="http://www.springframework.org/schema/util" xmlns:context="http://www.springframework.org/schema/context"
  xmlns:aop="http://www.springframework.org/schema/aop" xmlns:tx="http://www.springframework.org/schema/tx">
  <bean id="lid" class="app.Lid"/>
  ${body}
  <bean id="saucer" class="app.Saucer"/>
</beans>`;

export const FAULTY_APPLICATIONS = {
  'the parameters of controllers': {
    'src/app.ts': `${WEB}
      class Hidden { size = 0; }
      export interface Ids { shop: string; till: number }
      @Controller() export class Orders {
        @GetMapping('/a/:id') several(
          id: PathVariable<number>,
          ! wanted: string,
          ! other: number,
          ! key: PathVariable<string>,
          ! body: RequestBody<string>,
          ! later: RequestParam<Promise<string>>,
        ) {}
        ! @PostMapping('/b') hidden(body: RequestBody<Hidden>) {}
        ! @GetMapping('/c/:shop') fields(ids: PathVariable<Ids>) {}
        @PostMapping('/d') nested(body: RequestBody<{ name: string;
          ! one: Promise<number>;
          ! two: Array<() => void>;
        }>) {}
      }
      ! @Controller() @Scope('request', { proxy: true }) export class Scoped { @GetMapping('/e') find(id: string) {} }
      ! export class Base { @GetMapping('/f') inherited(id: string) {} } @Controller() export class Derived extends Base {}`,
  },

  'routes and exception handlers': {
    'src/app.ts': `${WEB}
      export class SoldOut extends Error {}
      @Controller() export class Orders {
        @GetMapping('/a/:id') one() {}
        ! @GetMapping('/a/:name') two() {}
        @GetMapping('/b') list() {}
        ! @GetMapping('/b/:id?') optional() {}
        @GetMapping('/c/:id(^\\\\d+)') digits() {}
        ! @GetMapping('/c/:id(^[a-z]+)') letters() {}
        ! @GetMapping('/d/{id}') braces() {}
        ! @GetMapping('/e/*/f') wildcard() {}
        ! @GetMapping('/g/:id?/h') early() {}
        ! @GetMapping('/i/:id([)') expression() {}
        ! @GetMapping('/j') @ResponseStatus(99) status() {}
        ! @GetMapping('/k') static fixed() {}
        ! @GetMapping(['/l'].join()) computed() {}
        ! @ExceptionHandler(400) untyped(error: string) {}
      }
      ! @Controller() @RequestMapping('/a') export class More { @GetMapping('/:key') three() {} }
      @ControllerAdvice() export class Errors {
        @ExceptionHandler(409) soldOut(error: SoldOut) {}
        ! @ExceptionHandler(410) again(error: SoldOut | TypeError) {}
        ! @ExceptionHandler(1) noStatus(error: RangeError) {}
        ! @ExceptionHandler(500) none() {}
      }`,
  },

  'repositories and their settings': {
    'src/app.ts': `${DATA}
      export interface User { id: number; name: string }
      export interface Users extends CrudRepository<User, number> {
        ! findByAge(age: number): Promise<User>;
        ! findByName(): Promise<User>;
        ! count(name: string): number;
      }
      ! export interface Keyless extends CrudRepository<{ name: string }, number> {}
      /** @mapper */ export interface Reports {
        ! total(): Promise<number>;
      }
      @Configuration() @EnableRepositories() export class Setup { constructor(users: Users) {} }`,
    'application.properties': `
      ! datasource.pool-size=0
      ! datasource.connection-timeout=soon
      ! datasource.time-zone=mars
      ! datasource.initialize=\${MODE_THAT_IS_NOT_SET}
      ! datasource.url=jdbc:mysql://localhost/shop
      ! spring.sql.init.data-locations=*.sql`,
  },

  caches: {
    'src/app.ts': `${CACHING}
      @Configuration() @EnableCaching() export class Setup {}
      @Service() export class Menu {
        @Cacheable('menu') all() {}
        ! @Cacheable('') unnamed() {}
        ! @Cacheable('menu', { key: '#nope' }) unknown(id: string) {}
        ! @CacheEvict('menu', { key: '#id +' }) malformed(id: string) {}
      }
      @Service() export class Prices { @Cacheable('prices') all() {} }`,
    'application.properties': `
      ! caching.menu.ttl=never
      ! caching.menu.max-entries=0
      ! caching.prices.ttl=-1`,
  },

  'listeners and decorated members': {
    'src/app.ts': `${CORE}
      export class Sale {}
      export interface Gateway {}
      @Service() export class Audit {
        @EventListener() sound(sale: Sale) {}
        ! @EventListener() none() {}
        ! @EventListener() two(sale: Sale, more: Sale) {}
        ! @EventListener() lost(sale: Nowhere) {}
        ! @EventListener() @Order(Math.max(1, 2)) unordered(sale: Sale) {}
      }
      ! @Service() export class Second { @EventListener() ready() {} }
      @Service() export class Till {
        constructor(
          ! gateway: Gateway,
        ) {}
        ! @Autowired() #audit!: Audit;
        ! @PostConstruct() #open() {}
        ! @Autowired() sale!: Sale;
      }
      @Service() export class Unread {
        ! @Resource(String(1)) audit!: Audit;
        ! @Value(String(2)) rate!: number;
        ! @Autowired() gateway!: Gateway;
      }`,
  },

  'components and configurations': {
    'src/app.ts': `${CORE}
      export interface Gateway {} export interface Printer {}
      @Service() export class Card implements Gateway {} @Service() export class Cash implements Gateway {}
      ! @Service() export class Ambiguous { constructor(gateway: Gateway) {} }
      ! @Service() export class Qualified { constructor(gateway: Qualifier<Gateway, 'cheque'>) {} }
      ! @Service() export class Hen { constructor(egg: Egg) {} } @Service() export class Egg { constructor(hen: Hen) {} }
      ! @Service() class Unexported {}
      ! @Service() @DependsOn('ghost') export class Waiting {}
      ! @Service('card') export class Namesake {}
      ! @Service('one') @Component('two') export class TwoNames {}
      ! @Service() @Profile('a &') export class Profiled {}
      ! @Service() @Scope('sesion') export class Basket {} @Service() export class Holder { constructor(basket: Basket) {} }
      @Service() export class Values {
        ! @Value('\${no.such.key}') missing!: string;
        ! @Value('many') count!: number;
        ! @Value('#{1 +}') sum!: number;
      }
      ! @ConfigurationProperties('shop') export class Settings { port = 0; }
      @Configuration()
      ! @PropertySource('nowhere.properties')
      ! @ImportResource('nowhere.xml')
      ! @ComponentScan('./nowhere')
      export class Setup {
        ! @Bean() receipts(printer: Printer): string[] { return []; }
        ! @Bean() setup(): number { return 1; }
        ! @Bean() field = 1;
      }
      @Aspect() @Component() export class Audit {
        ! @Before('bean(') first() {}
        ! @Before('nowhere()') second() {}
      }`,
    'application.properties': 'shop.port=eighty',
  },

  'the imports of modules': {
    'src/till.ts': `${CORE}
      import { Shape } from 'types-only';
      import '../lib/round.js';
      ! import './nowhere.js';
      ! export * from 'not-installed';
      @Service() export class Till { shape?: Shape; }`,
    'src/unused.ts': "import './never-loaded.js';",
    'lib/round.ts': `
      ! import './deeper.js';
      ! import './broken.js';`,
    'lib/broken.ts': 'export const = 1;',
  },

  'the form of an XML file': {
    'src/app.ts': SHOP,
    'beans.xml': xml(`
      ! <bean id="a" clas="app.Cup"/><bean id="usesA" class="app.Cup" depends-on="a"/>
      ! <bean id="b" class="app.Cup" lazy-init="maybe"/>
      ! <bean id="c" class="app.Tray"><constructor-agr value="1"/></bean>
      ! <bean id="d" class="app.Tray"><constructor-arg valeu="1"/></bean>
      ! <bean id="e" class="app.Tray"><constructor-arg index="first" value="1"/></bean>
      ! <baen id="f" class="app.Cup"/><alias name="f" alias="g"/>
      <bean id="h" class="app.Cup">
        ! <property value="1"/>
        ! <property name="size">5</property>
        ! <property name="lid" ref="lid" value="x"/>
        <property name="name" value="one"/>
        ! <property name="name" value="two"/>
        <property name="lids"><list>
          ! <ref/>
          ! <ref bean="ghost"/>
          ! <ref bean="phantom"/>
          ! <value>\${first.missing}</value>
          ! <value>\${second.missing}</value>
          ! <bean class="app.Nothing"/>
        </list></property>
      </bean>
      ! <bean id="lid" class="app.Lid"/>
      ! <bean/>
      ! <alias name="lid"/>
      ! <import resource="nowhere.xml"/>
      ! <import resource="beans.xml"/>
      ! <import resource="broken.xml"/>
      ! <tx:advice id="advice"/><bean id="usesAdvice" class="app.Cup" depends-on="advice"/>
      ! <util:list id="i" colour="red"/>
      <aop:config>
        ! <aop:pointcut id="j"/>
        <aop:aspect ref="lid">
          ! <aop:before method="x"/>
          ! <aop:after method="y"/>
        </aop:aspect>
      </aop:config>`),
    'broken.xml': '<beans><bean></beans>',
  },

  'the beans of an XML file': {
    'src/app.ts': SHOP,
    'beans.xml': xml(`
      ! <bean id="a" class="app.Mug"/>
      ! <bean id="b" parent="nobody"/>
      ! <bean id="c" class="app.Cup" init-method="rinse"/>
      ! <bean id="d" class="app.Cup" destroy-method="smash"/>
      ! <bean id="e" class="app.Cup" factory-method="make"/>
      ! <bean id="f" factory-bean="ghost" factory-method="make"/>
      ! <bean id="g" class="app.Tray"><constructor-arg value="1"/><constructor-arg value="2"/></bean>
      ! <bean id="h" class="app.Tray"><constructor-arg value="large"/></bean>
      ! <bean id="i" class="app.Cup"><property name="handle" value="1"/></bean>
      ! <bean id="j" class="app.Cup"><property name="name"><idref bean="phantom"/></property></bean>
      ! <bean id="k" class="app.Cup"><lookup-method name="refill" bean="lid"/></bean>
      ! <bean id="l" abstract="true"/><bean id="usesL" class="app.Cup" depends-on="l"/>
      ! <bean id="m"/>
      ! <bean id="t" class="app.Cup"><property name="lids[" value="1"/></bean>
      ! <bean id="u" class="app.Cup"><property name="lid.__proto__" value="1"/></bean>
      ! <alias name="n" alias="o"/><alias name="o" alias="n"/>
      ! <util:properties id="p" location="nowhere.properties"/>
      ! <util:constant id="q" static-field="app.Jug.SIZES"/>
      ! <bean id="r" class="app.Cup"><property name="size"><util:constant static-field="app.Pot.SIZES"/></property></bean>
      ! <bean id="s" class="org.springframework.beans.factory.config.ListFactoryBean"><property name="sorceList" value="1"/></bean>
      ! <context:property-placeholder location="absent.properties"/>
      ! <context:property-override location="overrides.properties"/>
      ! <context:component-scan base-package="./no/such/folder"/>
      <util:constant id="sizes" static-field="app.Cup.SIZES"/>`),
    'overrides.properties': 'nodot=1',
  },

  'a YAML file': {
    'src/app.ts': SHOP,
    'beans.yaml': `
      ! default-lazy-init: maybe
      ! colour: red
      imports:
        ! - nowhere.yaml
      beans:
        lid: app.Lid
        ! a: { clas: app.Cup }
        ! b: [app.Cup]
        ! c: { class: app.Tray, arsg: [1] }
        ! d: { class: app.Tray, args: [{ reff: lid }] }
        ! e: app.Mug
        ! lid: app.Lid
        f:
          class: app.Cup
          ! primary: perhaps
          ! meta: 5
          ! tx:advice: {}
          properties:
            ! size:
            ! name: #{1 + 1}
            ! lid: { ref: ghost }
            lids:
              - 1
              ! - { ref: lid, merge: true }
        ! g: { "util:list": { colour: red } }
        saucer: app.Saucer`,
  },

  'a JSON file and a definition file': {
    'src/app.ts': SHOP,
    'beans.json': `{ "beans": {
      ! "a": { "class": "app.Cup", "scoep": "prototype" },
      ! "b": { "class": "app.Cup", "abstract": "maybe" },
      ! "c": { "class": "app.Cup", "properties": { "size": "large" } },
      "lid": "app.Lid" } }`,
    'beans.properties': `
      saucer.(class)=app.Saucer
      ! saucer.(colour)=red
      ! saucer.(lazy-init)=maybe
      ! nobody.size=1`,
  },
};
