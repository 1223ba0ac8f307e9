import { notAConverter } from '../../../errors/bean-files.js';
import { type BeanDefinition, createDefinition } from '../../../model/definition.js';
import type { Type } from '../../../model/types.js';
import { isManaged, plainText } from '../../../model/values.js';
import { implementsOwn } from '../../components/hooks.js';
import type { Section } from '../section.js';
import { type Host, madeBy } from './define.js';

/**
 * Stands in for CustomEditorConfigurer and ConversionServiceFactoryBean. Any bean that is a `Converter` takes part in
 * conversion, so the classes and inner beans that `setting` lists become beans of their own.
 */
export function convertersDefinition(
  setting: string,
  written: BeanDefinition,
  section: Section,
): Partial<BeanDefinition> {
  const { properties, location } = written;
  const { draft, context, file } = section;
  const dependsOn = [...written.dependsOn];
  for (const item of itemsOf(properties.get(setting))) {
    if (isManaged(item) && item.$value === 'ref') {
      dependsOn.push(plainText(item.name));
      continue;
    }
    const isInner = isManaged(item) && item.$value === 'bean';
    const definition = isInner
      ? item.definition
      : createDefinition({ beanClass: String(item).trim(), origin: 'file', location });
    const { beanClass, factoryMethodName } = definition;
    const isMadeByNew = typeof beanClass === 'string' && factoryMethodName === undefined;
    const declaration = isMadeByNew ? context.sources.find(beanClass, file) : undefined;
    if (declaration && !implementsOwn(declaration, 'Converter') && !implementsOwn(declaration, 'FactoryBean'))
      throw notAConverter(String(beanClass), definition.location);
    draft.add(draft.generateName(isMadeByNew ? beanClass : 'converter'), definition);
  }
  properties.delete(setting);
  const create = ({ internals }: Host): object => ({
    convert: (value: unknown, type: Type) => internals.convert(value, type),
  });
  return { ...madeBy(create, section), dependsOn };
}

/** The keys of a map name the types, which a `Converter` states itself. */
function itemsOf(value: unknown): readonly unknown[] {
  if (!isManaged(value)) return value == null ? [] : [value];
  if ('entries' in value) return value.entries.map(([, item]) => item);
  return 'items' in value ? value.items : [value];
}
