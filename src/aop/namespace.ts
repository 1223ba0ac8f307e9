import {
  aspectWithoutBean,
  misplacedAopElement,
  needsDelegate,
  needsOnePointcut,
} from '../errors/advice-definitions.js';
import { hideBehindProxy } from '../factory/scoped-proxy.js';
import type { BeanElement, NamespaceHandler, NamespaceReader } from '../readers/beans/namespace.js';
import { type ElementRule, springNamespace } from '../readers/documents/tree.js';
import {
  storeAdvice,
  storeAdvisorBean,
  type StoredAdvice,
  storeExposure,
  storeInclusion,
  storeIntroduction,
  storePointcut,
} from './advice-definitions.js';
import type { AdviceKind } from './advice.js';
import { type OnFault, readEach, rethrow } from './faults.js';

export const AOP_NAMESPACE: string = springNamespace('aop');

const KIND_OF_ELEMENT: Readonly<Record<string, AdviceKind>> = {
  around: 'around',
  before: 'before',
  after: 'after',
  'after-returning': 'afterReturning',
  'after-throwing': 'afterThrowing',
};

// Every stand-in is an instance of its bean's class, so `proxy-target-class` changes nothing.
const PROXY_CHOICES = { 'proxy-target-class': ['true', 'false'], 'expose-proxy': ['true', 'false'] };

function adviceRule(...further: string[]): ElementRule {
  return { required: ['method'], attributes: ['pointcut', 'pointcut-ref', 'arg-names', ...further] };
}

/** Reads `<aop:config>`, `<aop:aspectj-autoproxy>` and `<aop:scoped-proxy>`. */
export const aopNamespaceHandler: NamespaceHandler = {
  elements: {
    config: { choices: PROXY_CHOICES, children: ['pointcut', 'advisor', 'aspect'] },
    pointcut: { required: ['id', 'expression'] },
    advisor: { required: ['advice-ref'], attributes: ['id', 'pointcut', 'pointcut-ref', 'order'] },
    aspect: {
      attributes: ['id', 'ref', 'order'],
      children: ['pointcut', 'declare-parents', ...Object.keys(KIND_OF_ELEMENT)],
    },
    'declare-parents': {
      required: ['types-matching', 'implement-interface'],
      attributes: ['default-impl', 'delegate-ref'],
    },
    around: adviceRule(),
    before: adviceRule(),
    after: adviceRule(),
    'after-returning': adviceRule('returning'),
    'after-throwing': adviceRule('throwing'),
    'aspectj-autoproxy': { choices: PROXY_CHOICES, children: ['include'] },
    include: { required: ['name'] },
    'scoped-proxy': { choices: { 'proxy-target-class': ['true', 'false'] } },
  },

  parse(element, reader) {
    if (element.name !== 'config' && element.name !== 'aspectj-autoproxy')
      throw misplacedAopElement(element.name, element.location);
    const faults: unknown[] = [];
    const onFault: OnFault = (fault) => void faults.push(fault);
    if (element.attributes['expose-proxy'] === 'true') storeExposure(reader.registry, element.location);
    readEach(element.children, onFault, (child) => readChild(child, reader, onFault));
    if (faults.length > 0) throw new AggregateError(faults);
  },

  decorate(source, { name, definition }, { registry }) {
    if (source.kind !== 'element' || source.name !== 'scoped-proxy')
      throw misplacedAopElement(source.name, source.location);
    return hideBehindProxy(registry, name, definition);
  },
};

function readChild(element: BeanElement, reader: NamespaceReader, onFault: OnFault = rethrow): void {
  const { registry } = reader;
  const { name, attributes, location } = element;
  if (name === 'pointcut') {
    storePointcut(registry, attributes['id']!, attributes['expression']!, location);
  } else if (name === 'include') {
    storeInclusion(registry, attributes['name']!, location);
  } else if (name === 'advisor') {
    const { id = '', 'advice-ref': bean, order } = attributes;
    storeAdvice(registry, {
      advisor: id,
      bean: bean!,
      method: 'invoke',
      order,
      kind: 'around',
      ...pointcutOf(element),
      location,
    });
    if (id !== '') storeAdvisorBean(registry, id, location);
  } else {
    const hasAdvice = element.children.some((child) => child.name in KIND_OF_ELEMENT);
    if (hasAdvice && !attributes['ref']) throw aspectWithoutBean(location);
    readEach(element.children, onFault, (child) => readAspectChild(child, element, reader));
  }
}

function readAspectChild(element: BeanElement, aspect: BeanElement, reader: NamespaceReader): void {
  const { name, attributes, location } = element;
  if (name === 'pointcut') return readChild(element, reader);
  if (name === 'declare-parents') return readIntroduction(element, reader);
  storeAdvice(reader.registry, {
    inAspect: 'true',
    bean: aspect.attributes['ref']!,
    order: aspect.attributes['order'],
    kind: KIND_OF_ELEMENT[name]!,
    method: attributes['method']!,
    argNames: attributes['arg-names'],
    outcome: attributes['returning'] ?? attributes['throwing'],
    ...pointcutOf(element),
    location,
  });
}

function readIntroduction({ attributes, location }: BeanElement, reader: NamespaceReader): void {
  const { 'default-impl': defaultImpl, 'delegate-ref': delegateRef } = attributes;
  if (!defaultImpl && !delegateRef) throw needsDelegate(location);
  const delegate = defaultImpl ? reader.generateName('roastery.delegate') : delegateRef!;
  if (defaultImpl) {
    const hidden = { scope: 'prototype', infrastructure: true, autowireCandidate: false };
    reader.registry.registerBeanDefinition(delegate, { ...hidden, beanClass: defaultImpl, location });
  }
  const types = { typesMatching: attributes['types-matching']!, implement: attributes['implement-interface']! };
  storeIntroduction(reader.registry, { ...types, delegate, defaultImpl: defaultImpl || undefined, location });
}

function pointcutOf({ name, attributes, location }: BeanElement): Pick<StoredAdvice, 'pointcut' | 'pointcutRef'> {
  const { pointcut, 'pointcut-ref': pointcutRef } = attributes;
  if ((pointcut === undefined) === (pointcutRef === undefined)) throw needsOnePointcut(name, location);
  return { pointcut, pointcutRef };
}
