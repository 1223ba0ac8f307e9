import type { Annotation, Declaration, Parameter } from '../../model/declaration.js';
import { type DecoratorForm, type OptionNames, ownFormOf } from '../../model/decorator-forms.js';
import { isOwnDeclaration } from '../../model/own-types.js';
import { surfaceOf } from '../../model/surfaces.js';
import type { Type } from '../../model/types.js';
import { isJavaScriptFile } from '../../scan/facts/format.js';
import { isInstalled, isTypeScript } from '../../scan/file-kinds.js';

/** A package's decorator that has none of these is another framework's. */
const TAGS = ['component', 'decorates', 'enabledBy', 'imports', 'inherited', 'qualifier'];

const forms = new WeakMap<Declaration, DecoratorForm | undefined>();

/** Where a decorator belongs and what it takes. Undefined if that is none of our business. */
export function formOf({ name, declaration }: Annotation): DecoratorForm | undefined {
  if (declaration === undefined) return undefined;
  if (isOwnDeclaration(declaration)) return ownFormOf(name);
  if (!forms.has(declaration)) forms.set(declaration, declaredForm(declaration));
  return forms.get(declaration);
}

function declaredForm({ tags, location, signatures }: Declaration): DecoratorForm | undefined {
  const file = location?.file ?? '';
  const isApplications = isTypeScript(file) && !isInstalled(file);
  if (!isApplications && !TAGS.some((tag) => tag in tags)) return undefined;

  const targets = tags['decorates']?.flatMap((text) => text.split('\n')[0]!.split(',')).map((item) => item.trim());
  // JavaScript may read `arguments`.
  const declared = signatures.length === 1 && !isJavaScriptFile(file) ? signatures[0]!.parameters : undefined;
  const parameters = declared?.some(({ rest }) => rest) ? undefined : declared?.map(optionsOfParameter);
  return {
    targets,
    // The first argument of a stereotype names the bean, whether the function takes it or not.
    parameters: parameters?.length === 0 && 'component' in tags ? [true] : parameters,
    hasShorthand: targets === undefined || declared?.some(({ type }) => type.kind === 'union'),
  };
}

function optionsOfParameter({ type }: Parameter): OptionNames | true {
  const objects = (type.kind === 'union' ? type.members : [type]).filter(
    ({ kind }) => kind !== 'primitive' && kind !== 'literal',
  );
  const names = objects.length === 1 ? namesOf(objects[0]!) : [];
  return names.length === 0 || Object.fromEntries(names.map((name) => [name, true]));
}

/** None if it may have any. */
function namesOf(type: Type): string[] {
  const isData = type.kind === 'object' || (type.kind === 'named' && type.declaration.kind !== 'class');
  const surface = isData ? surfaceOf(type) : undefined;
  const names = surface?.isWhole ? surface.members.map(({ name }) => name) : [];
  return names.includes('[string]') ? [] : names;
}
