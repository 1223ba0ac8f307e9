import { BundleMessageSource } from '../../../environment/messages.js';
import type { BeanDefinition } from '../../../model/definition.js';
import {
  BeanFactoryPostProcessor,
  BeanScope,
  MessageSource,
  Ordered,
  PriorityOrdered,
} from '../../../model/extensions.js';
import { STRING, type Type, UNKNOWN } from '../../../model/types.js';
import { enableScheduled } from '../../../scheduling/definitions.js';
import type { Section } from '../section.js';
import { cacheStandIn } from './caches.js';
import { collectionDefinition } from './collections.js';
import { OverrideConfigurer, PlaceholderConfigurer, ScopeConfigurer, ThreadScope } from './configurers.js';
import { convertersDefinition } from './converters.js';
import { factoryBeanOf, madeBy, prepareNamedClasses, settingsOf } from './define.js';
import { enumValueDefinition, javaValueDefinition } from './java-values.js';
import { providerDefinition, serviceLocatorDefinition } from './locators.js';
import { FieldRetriever, MethodInvoker, MethodInvokingFactory, PropertyPathReader } from './members.js';
import { predicted } from './product-types.js';
import { PropertiesFactory } from './property-files.js';
import { StaticMessageSource } from './static-messages.js';
import { cronTriggerDefinition, periodicTriggerDefinition, poolDefinition } from './tasks.js';
import { YamlPropertiesFactory } from './yaml-properties.js';

/** `written` is the bean as the file has it, if it is a `<bean>`. */
type Define = (section: Section, written?: BeanDefinition) => Partial<BeanDefinition>;

const SPRING_CLASS = /^org\.springframework\.(?:beans|context|scheduling|aop\.aspectj)\.[\w.]+\.(\w+)$/;
const CONFIGURER = [BeanFactoryPostProcessor, PriorityOrdered];
const PROPERTIES: Type = { kind: 'record', key: STRING, value: STRING };

const messageSource: Define = (section) =>
  madeBy(({ resources }) => new BundleMessageSource(resources), section, [MessageSource]);

/** Aspects are always on. Spring's other settings are refused, which a plain object would not do. */
class AutoProxySettings {
  proxyTargetClass = true;
}

/** roastery's stand-ins for Spring's classes, by their simple names. */
const STAND_INS = new Map<string, Define>(
  Object.entries({
    ResourceBundleMessageSource: messageSource,
    ReloadableResourceBundleMessageSource: messageSource,
    PropertyPlaceholderConfigurer: (section) =>
      madeBy((host) => new PlaceholderConfigurer(host, 'FALLBACK'), section, CONFIGURER),
    PropertySourcesPlaceholderConfigurer: (section) =>
      madeBy((host) => new PlaceholderConfigurer(host, 'ENVIRONMENT'), section, CONFIGURER),
    PropertyOverrideConfigurer: (section) => madeBy((host) => new OverrideConfigurer(host), section, CONFIGURER),
    CustomScopeConfigurer: (section) =>
      madeBy((host) => new ScopeConfigurer(host), section, [BeanFactoryPostProcessor, Ordered]),
    ListFactoryBean: (section) => collectionDefinition({ kind: 'array', element: UNKNOWN }, {}, section),
    SetFactoryBean: (section) => collectionDefinition({ kind: 'set', element: UNKNOWN }, {}, section),
    MapFactoryBean: (section) => collectionDefinition({ kind: 'map', key: UNKNOWN, value: UNKNOWN }, {}, section),
    PropertiesFactoryBean: (section) => factoryBeanOf(PROPERTIES, (host) => new PropertiesFactory(host), section),
    FieldRetrievingFactoryBean: (section) =>
      predicted(
        'field',
        factoryBeanOf(UNKNOWN, (host) => new FieldRetriever(host), section),
        section,
      ),
    PropertyPathFactoryBean: (section) =>
      predicted(
        'path',
        factoryBeanOf(UNKNOWN, (host) => new PropertyPathReader(host), section),
        section,
      ),
    MethodInvokingFactoryBean: (section) =>
      predicted(
        'method',
        factoryBeanOf(UNKNOWN, (host) => new MethodInvokingFactory(host), section),
        section,
      ),
    MethodInvokingBean: (section) => ({
      ...madeBy((host) => new MethodInvoker(host), section),
      initMethod: 'afterPropertiesSet',
    }),
    YamlPropertiesFactoryBean: (section) =>
      factoryBeanOf(PROPERTIES, (host) => new YamlPropertiesFactory(host), section),
    StaticMessageSource: (section) => madeBy(() => new StaticMessageSource(), section, [MessageSource]),
    SimpleThreadScope: (section) => madeBy(() => new ThreadScope(), section, [BeanScope]),
    ObjectFactoryCreatingFactoryBean: providerDefinition,
    ProviderCreatingFactoryBean: providerDefinition,
    ServiceLocatorFactoryBean: serviceLocatorDefinition,
    CustomEditorConfigurer: (section, written) => convertersDefinition('customEditors', written!, section),
    ConversionServiceFactoryBean: (section, written) => convertersDefinition('converters', written!, section),
    ThreadPoolTaskExecutor: (section) => poolDefinition(false, section),
    ThreadPoolTaskScheduler: (section) => poolDefinition(true, section),
    CronTrigger: cronTriggerDefinition,
    PeriodicTrigger: periodicTriggerDefinition,
    ScheduledAnnotationBeanPostProcessor: (section, written) => {
      enableScheduled(section.draft, written?.location);
      return madeBy(() => ({}), section);
    },
    AnnotationAwareAspectJAutoProxyCreator: (section) => madeBy(() => new AutoProxySettings(), section),
  } satisfies Record<string, Define>),
);

/** What these do in Spring is always on. */
const NEEDLESS_PROCESSORS = new Set([
  'AutowiredAnnotationBeanPostProcessor',
  'CommonAnnotationBeanPostProcessor',
  'InitDestroyAnnotationBeanPostProcessor',
  'RequiredAnnotationBeanPostProcessor',
  'ConfigurationClassPostProcessor',
  'EventListenerMethodProcessor',
]);

/** With no other instruction, these take one from their bean's name. */
const SETTING_FROM_NAME = new Map([
  ['FieldRetrievingFactoryBean', 'staticField'],
  ['PropertyPathFactoryBean', 'path'],
]);

/** The definition of a stand-in with these properties, for an element that is short for it. */
export function builtInDefinition(
  simpleName: string,
  settings: Record<string, unknown>,
  section: Section,
): Partial<BeanDefinition> {
  const properties = settingsOf(settings);
  prepareNamedClasses(properties, section);
  return { ...STAND_INS.get(simpleName)!(section), properties };
}

/** Puts roastery's own in the place of a class of Spring or Java. Any other definition comes back as it is. */
export function substituteBuiltIn(
  definition: BeanDefinition,
  name: string | undefined,
  section: Section,
): BeanDefinition {
  const className = definition.beanClass;
  if (typeof className !== 'string') return definition;
  const standIn = className.startsWith('java.')
    ? javaValueDefinition(className, definition)
    : (enumValueDefinition(className, definition, section) ?? springStandIn(className, definition, name, section));
  return standIn === undefined ? definition : { ...definition, beanClass: undefined, ...standIn };
}

function springStandIn(
  className: string,
  definition: BeanDefinition,
  name: string | undefined,
  section: Section,
): Partial<BeanDefinition> | undefined {
  const beanClass = cacheStandIn(className);
  if (beanClass !== undefined) return { beanClass };
  const simpleName = SPRING_CLASS.exec(className)?.[1];
  if (simpleName === undefined) return undefined;
  const infrastructure = name === undefined;
  if (NEEDLESS_PROCESSORS.has(simpleName)) return { factory: () => ({}), properties: new Map(), infrastructure };
  const define = STAND_INS.get(simpleName);
  if (define === undefined) return undefined;

  const { properties } = definition;
  const setting = SETTING_FROM_NAME.get(simpleName);
  if (setting !== undefined && name !== undefined && properties.size === 0) properties.set(setting, name);
  prepareNamedClasses(properties, section);
  return { ...define(section, definition), properties, autowire: 'no', dependencyCheck: undefined, infrastructure };
}
