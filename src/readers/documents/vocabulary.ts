import { CONTEXT_NAMESPACE, type ElementRule, UTIL_NAMESPACE } from './tree.js';

export type Vocabulary = Readonly<Record<string, ElementRule>>;

export const FLAG = ['true', 'false'];
/** How Spring makes its proxies, which changes nothing here. */
export const PROXY_SETTINGS = { mode: ['proxy', 'aspectj'], 'proxy-target-class': FLAG };
const FLAG_OR_DEFAULT = [...FLAG, 'default'];
const AUTOWIRE_MODES = ['default', 'no', 'byName', 'byType', 'constructor', 'autodetect'];
const DEPENDENCY_CHECKS = ['none', 'simple', 'objects', 'all'];

const VALUES = ['description', 'bean', 'ref', 'idref', 'value', 'null', 'array', 'list', 'set', 'map', 'props', '*'];
const COLLECTION: ElementRule = { attributes: ['value-type'], choices: { merge: FLAG_OR_DEFAULT }, children: VALUES };
const PAIR: ElementRule = { required: ['key', 'value'] };

export const BEANS: Vocabulary = {
  beans: {
    attributes: ['profile', 'default-autowire-candidates', 'default-init-method', 'default-destroy-method'],
    choices: {
      'default-lazy-init': FLAG_OR_DEFAULT,
      'default-merge': FLAG_OR_DEFAULT,
      'default-autowire': AUTOWIRE_MODES,
      'default-dependency-check': DEPENDENCY_CHECKS,
    },
    children: ['description', 'import', 'alias', 'bean', 'beans', '*'],
  },
  description: { text: true },
  import: { required: ['resource'] },
  alias: { required: ['name', 'alias'] },
  bean: {
    attributes: [
      'id',
      'name',
      'class',
      'parent',
      'scope',
      'depends-on',
      'init-method',
      'destroy-method',
      'factory-method',
      'factory-bean',
    ],
    choices: {
      abstract: FLAG,
      primary: FLAG,
      'lazy-init': FLAG_OR_DEFAULT,
      autowire: AUTOWIRE_MODES,
      'autowire-candidate': FLAG_OR_DEFAULT,
      'dependency-check': [...DEPENDENCY_CHECKS, 'default'],
    },
    children: [
      'description',
      'meta',
      'constructor-arg',
      'property',
      'qualifier',
      'lookup-method',
      'replaced-method',
      '*',
    ],
  },
  meta: PAIR,
  'constructor-arg': { attributes: ['index', 'type', 'name', 'ref', 'value'], children: VALUES },
  property: { required: ['name'], attributes: ['ref', 'value'], children: [...VALUES, 'meta'] },
  qualifier: { attributes: ['type', 'value'], children: ['attribute'] },
  attribute: PAIR,
  'lookup-method': { required: ['name'], attributes: ['bean'] },
  'replaced-method': { required: ['name', 'replacer'], children: ['arg-type'] },
  'arg-type': { attributes: ['match'], text: true },
  ref: { attributes: ['bean', 'parent'] },
  idref: { attributes: ['bean'] },
  value: { attributes: ['type'], text: true },
  null: {},
  array: COLLECTION,
  list: COLLECTION,
  set: COLLECTION,
  map: { ...COLLECTION, attributes: ['key-type', 'value-type'], children: ['description', 'entry'] },
  entry: { attributes: ['key', 'key-ref', 'value', 'value-ref', 'value-type'], children: [...VALUES, 'key'] },
  key: { children: VALUES },
  props: { ...COLLECTION, children: ['description', 'prop'] },
  prop: { required: ['key'], text: true },
};

/** The DTDs and the schemas before 4.0 knew a few more attributes. */
export const OLD_BEANS: Vocabulary = {
  ...BEANS,
  bean: withChoices(BEANS['bean']!, { singleton: FLAG }),
  ref: { attributes: ['bean', 'parent', 'local'] },
  idref: { attributes: ['bean', 'local'] },
};

const UTIL: Vocabulary = {
  constant: { attributes: ['id'], required: ['static-field'] },
  'property-path': { attributes: ['id'], required: ['path'] },
  list: { attributes: ['id', 'scope', 'value-type', 'list-class'], children: VALUES },
  set: { attributes: ['id', 'scope', 'value-type', 'set-class'], children: VALUES },
  map: { attributes: ['id', 'scope', 'key-type', 'value-type', 'map-class'], children: ['description', 'entry'] },
  properties: {
    attributes: ['id', 'scope', 'location', 'value-type'],
    choices: { 'ignore-resource-not-found': FLAG, 'local-override': FLAG },
    children: ['description', 'prop'],
  },
};

const PROPERTY_FILES = ['location', 'properties-ref', 'file-encoding', 'order'];
const PROPERTY_FLAGS = { 'ignore-resource-not-found': FLAG, 'ignore-unresolvable': FLAG, 'local-override': FLAG };
const FILTER: ElementRule = {
  required: ['type', 'expression'],
  choices: { type: ['annotation', 'assignable', 'regex', 'aspectj', 'custom'] },
};

const CONTEXT: Vocabulary = {
  'property-placeholder': {
    attributes: [...PROPERTY_FILES, 'value-separator', 'null-value'],
    choices: {
      ...PROPERTY_FLAGS,
      'trim-values': FLAG,
      'system-properties-mode': ['ENVIRONMENT', 'NEVER', 'FALLBACK', 'OVERRIDE'],
    },
  },
  'property-override': { attributes: PROPERTY_FILES, choices: PROPERTY_FLAGS },
  'annotation-config': {},
  'load-time-weaver': { attributes: ['weaver-class'], choices: { 'aspectj-weaving': ['on', 'off', 'autodetect'] } },
  'component-scan': {
    required: ['base-package'],
    attributes: ['resource-pattern', 'name-generator', 'scope-resolver'],
    choices: {
      'use-default-filters': FLAG,
      'annotation-config': FLAG,
      'scoped-proxy': ['no', 'interfaces', 'targetClass'],
    },
    children: ['include-filter', 'exclude-filter'],
  },
  // These are known so that the reader can say why it refuses them.
  'mbean-export': { attributes: ['default-domain', 'server', 'registration'] },
  'mbean-server': { attributes: ['id', 'agent-id'] },
  'spring-configured': {},
  'include-filter': FILTER,
  'exclude-filter': FILTER,
};

/** The vocabulary of a namespace that needs no handler from outside. */
export function builtInVocabulary(namespace: string | undefined): Vocabulary | undefined {
  if (namespace === undefined) return BEANS;
  if (namespace === UTIL_NAMESPACE) return UTIL;
  return namespace === CONTEXT_NAMESPACE ? CONTEXT : undefined;
}

export function attributeNamesOf({ attributes = [], required = [], choices = {} }: ElementRule): string[] {
  return [...new Set([...required, ...attributes, ...Object.keys(choices)])];
}

function withChoices(rule: ElementRule, choices: ElementRule['choices']): ElementRule {
  return { ...rule, choices: { ...rule.choices, ...choices } };
}
