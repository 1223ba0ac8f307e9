import { simpleTypeNamed } from '../../environment/conversion.js';
import { type BeanDefinition, createDefinition } from '../../model/definition.js';
import { type Type, UNKNOWN } from '../../model/types.js';
import { type ElementNode, locationOf } from '../documents/tree.js';
import { builtInDefinition } from './built-in/classes.js';
import { collectionDefinition } from './built-in/collections.js';
import type { Section } from './section.js';
import { readItems, readMap, readProps } from './values.js';

/** Each element stands for one of the factory beans that a file can also name by its class. */
export function readUtilElement(element: ElementNode, section: Section): BeanDefinition {
  return createDefinition({
    scope: element.attributes['scope'] || undefined,
    lazyInit: section.defaults.lazyInit,
    origin: 'file',
    location: locationOf(element, section.file),
    ...definitionFor(element, section),
  });
}

export function defaultNameInUtil({ attributes }: ElementNode): string | undefined {
  return attributes['static-field'] ?? attributes['path'];
}

function definitionFor(element: ElementNode, section: Section): Partial<BeanDefinition> {
  const { name, attributes } = element;
  const typeIn = (attribute: string): Type => statedType(attributes[attribute], section);
  switch (name) {
    case 'constant':
      return builtInDefinition('FieldRetrievingFactoryBean', { staticField: attributes['static-field'] }, section);
    case 'property-path':
      return builtInDefinition('PropertyPathFactoryBean', { path: attributes['path'] }, section);
    case 'properties':
      return builtInDefinition('PropertiesFactoryBean', propertiesSettings(element, section), section);
    case 'map': {
      const type: Type = { kind: 'map', key: typeIn('key-type'), value: typeIn('value-type') };
      return collectionDefinition(
        type,
        { sourceMap: readMap(element, section), targetMapClass: attributes['map-class'] },
        section,
      );
    }
    case 'set': {
      const type: Type = { kind: 'set', element: typeIn('value-type') };
      return collectionDefinition(
        type,
        { sourceSet: readItems(element, section), targetSetClass: attributes['set-class'] },
        section,
      );
    }
    default: {
      const type: Type = { kind: 'array', element: typeIn('value-type') };
      return collectionDefinition(
        type,
        { sourceList: readItems(element, section), targetListClass: attributes['list-class'] },
        section,
      );
    }
  }
}

function propertiesSettings(element: ElementNode, section: Section): Record<string, unknown> {
  const { attributes } = element;
  return {
    locations: attributes['location'],
    properties: readProps(element, section),
    ignoreResourceNotFound: attributes['ignore-resource-not-found'],
    localOverride: attributes['local-override'],
  };
}

function statedType(name: string | undefined, { context, file }: Section): Type {
  if (!name) return UNKNOWN;
  return simpleTypeNamed(name) ?? context.sources.find(name, file)?.type ?? UNKNOWN;
}
