import type { ContainerError } from '../../errors/container-error.js';
import {
  optionsExpected,
  pathAsControllerName,
  surplusArguments,
  unknownDecoratorOption,
} from '../../errors/ignored.js';
import type { Annotation } from '../../model/declaration.js';
import type { DecoratorForm, OptionNames } from '../../model/decorator-forms.js';
import { isOptions, listOf, readableArguments } from '../components/arguments.js';

/** The arguments and options that a decorator is given and does not take. */
export function ignoredArguments(annotation: Annotation, form: DecoratorForm): ContainerError[] {
  const { parameters } = form;
  const decorator = { name: annotation.declaration!.name, location: annotation.location };
  const args = parameters === undefined ? [] : readableArguments(annotation);
  return args.flatMap((value, position) => {
    const options = parameters![position];
    if (options === undefined)
      return position === parameters!.length ? [surplusArguments(decorator, position, args.length)] : [];
    if (annotation.name === 'Controller' && typeof value === 'string' && value.includes('/'))
      return [pathAsControllerName(value, annotation.location)];
    if (options === true || value == null) return [];
    if (isOptions(value)) return unknownOptions(decorator, value, options);
    return form.hasShorthand ? [] : [optionsExpected(decorator, position, Object.keys(options))];
  });
}

function unknownOptions(
  decorator: Pick<Annotation, 'name' | 'location'>,
  given: object,
  options: OptionNames,
): ContainerError[] {
  const known = Object.keys(options);
  return Object.entries(given).flatMap(([name, value]) => {
    if (!known.includes(name)) return [unknownDecoratorOption(decorator, name, known)];
    const inner = options[name]!;
    if (inner === true) return [];
    return listOf(value)
      .filter(isOptions)
      .flatMap((item) => unknownOptions(decorator, item, inner));
  });
}
