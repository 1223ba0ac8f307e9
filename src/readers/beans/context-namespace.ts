import { misplacedElement } from '../../errors/bean-files.js';
import { LOAD_TIME_WEAVER } from '../../model/aspects.js';
import { createDefinition } from '../../model/definition.js';
import { ref } from '../../model/values.js';
import { type ElementNode, locationOf } from '../documents/tree.js';
import { builtInDefinition } from './built-in/classes.js';
import { readComponentScan } from './component-scan.js';
import type { Section } from './section.js';

/** Reads an element of `context:` that stands among the beans. */
export function readContextElement(element: ElementNode, section: Section): void {
  const { attributes } = element;
  switch (element.name) {
    case 'annotation-config':
      // Decorators are always processed.
      return;
    case 'component-scan':
      return readComponentScan(element, section);
    case 'load-time-weaver': {
      // `weaver-class` chooses how the JVM is instrumented, and there is no `aop.xml` for `autodetect` to look for.
      if (attributes['aspectj-weaving'] === 'off' || section.draft.containsBeanDefinition(LOAD_TIME_WEAVER)) return;
      const location = locationOf(element, section.file);
      return section.draft.registerBeanDefinition(LOAD_TIME_WEAVER, { abstract: true, infrastructure: true, location });
    }
    case 'property-override':
      return registerConfigurer('PropertyOverrideConfigurer', element, section, {
        ignoreInvalidKeys: attributes['ignore-unresolvable'],
      });
    case 'property-placeholder':
      return registerConfigurer('PropertySourcesPlaceholderConfigurer', element, section, {
        ignoreUnresolvablePlaceholders: attributes['ignore-unresolvable'],
        systemPropertiesModeName: attributes['system-properties-mode'],
        valueSeparator: attributes['value-separator'],
        trimValues: attributes['trim-values'],
        nullValue: attributes['null-value'],
      });
    default:
      throw misplacedElement(element.name, 'can only stand in a <component-scan>', locationOf(element, section.file));
  }
}

function registerConfigurer(
  className: string,
  element: ElementNode,
  section: Section,
  ownSettings: Record<string, unknown>,
): void {
  const { attributes } = element;
  const settings = {
    locations: attributes['location'],
    properties: attributes['properties-ref'] ? ref(attributes['properties-ref']) : undefined,
    fileEncoding: attributes['file-encoding'] || undefined,
    order: attributes['order'] || undefined,
    ignoreResourceNotFound: attributes['ignore-resource-not-found'],
    localOverride: attributes['local-override'],
    ...ownSettings,
  };
  const definition = createDefinition({
    ...builtInDefinition(className, settings, section),
    infrastructure: true,
    origin: 'file',
    location: locationOf(element, section.file),
  });
  section.draft.add(section.draft.generateName(className), definition);
}
