import { misplacedAopElement, needsOnePointcut } from '../errors/aspects.js';
import { hideBehindProxy } from '../factory/scoped-proxy.js';
import type { BeanDefinitionRegistry } from '../model/container.js';
import type { BeanElement, NamespaceHandler } from '../readers/beans/namespace.js';
import { type ElementRule, springNamespace } from '../readers/documents/tree.js';
import { storeAdvice, type StoredAdvice, storeInclusion, storePointcut } from './advice-definitions.js';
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
const PROXY_CHOICES = { 'proxy-target-class': ['true', 'false'], 'expose-proxy': ['false'] };

function adviceRule(...further: string[]): ElementRule {
  return { required: ['method'], attributes: ['pointcut', 'pointcut-ref', 'arg-names', ...further] };
}

/** Reads `<aop:config>`, `<aop:aspectj-autoproxy>` and `<aop:scoped-proxy>`. */
export const aopNamespaceHandler: NamespaceHandler = {
  elements: {
    config: { choices: PROXY_CHOICES, children: ['pointcut', 'advisor', 'aspect'] },
    pointcut: { required: ['id', 'expression'] },
    advisor: { required: ['advice-ref'], attributes: ['id', 'pointcut', 'pointcut-ref', 'order'] },
    aspect: { required: ['ref'], attributes: ['id', 'order'], children: ['pointcut', ...Object.keys(KIND_OF_ELEMENT)] },
    around: adviceRule(),
    before: adviceRule(),
    after: adviceRule(),
    'after-returning': adviceRule('returning'),
    'after-throwing': adviceRule('throwing'),
    'aspectj-autoproxy': { choices: PROXY_CHOICES, children: ['include'] },
    include: { required: ['name'] },
    'scoped-proxy': { choices: { 'proxy-target-class': ['true', 'false'] } },
  },

  parse(element, { registry }) {
    if (element.name !== 'config' && element.name !== 'aspectj-autoproxy')
      throw misplacedAopElement(element.name, element.location);
    const faults: unknown[] = [];
    const onFault: OnFault = (fault) => void faults.push(fault);
    readEach(element.children, onFault, (child) => readChild(child, registry, onFault));
    if (faults.length > 0) throw new AggregateError(faults);
  },

  decorate(source, { name, definition }, { registry }) {
    if (source.kind !== 'element' || source.name !== 'scoped-proxy')
      throw misplacedAopElement(source.name, source.location);
    return hideBehindProxy(registry, name, definition);
  },
};

function readChild(element: BeanElement, registry: BeanDefinitionRegistry, onFault: OnFault = rethrow): void {
  const { name, attributes, location } = element;
  if (name === 'pointcut') {
    storePointcut(registry, attributes['id']!, attributes['expression']!, location);
  } else if (name === 'include') {
    storeInclusion(registry, attributes['name']!, location);
  } else if (name === 'advisor') {
    const advisor = { bean: attributes['advice-ref']!, method: 'invoke', order: attributes['order'] };
    storeAdvice(registry, { ...advisor, kind: 'around', ...pointcutOf(element), location });
  } else {
    readEach(element.children, onFault, (child) => readAspectChild(child, element, registry));
  }
}

function readAspectChild(element: BeanElement, aspect: BeanElement, registry: BeanDefinitionRegistry): void {
  const { name, attributes, location } = element;
  if (name === 'pointcut') return readChild(element, registry);
  storeAdvice(registry, {
    bean: aspect.attributes['ref']!,
    order: aspect.attributes['order'],
    kind: KIND_OF_ELEMENT[name]!,
    method: attributes['method']!,
    outcome: attributes['returning'] ?? attributes['throwing'],
    ...pointcutOf(element),
    location,
  });
}

function pointcutOf({ name, attributes, location }: BeanElement): Pick<StoredAdvice, 'pointcut' | 'pointcutRef'> {
  const { pointcut, 'pointcut-ref': pointcutRef } = attributes;
  if ((pointcut === undefined) === (pointcutRef === undefined)) throw needsOnePointcut(name, location);
  return { pointcut, pointcutRef };
}
