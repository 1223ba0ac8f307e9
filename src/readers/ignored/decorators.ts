// The decorators of one class that have no effect, whatever else the application holds.

import type { ContainerError, SourceLocation } from '../../errors/container-error.js';
import {
  decoratorAlone,
  decoratorNotExported,
  decoratorOnComputedName,
  decoratorOutOfPlace,
} from '../../errors/ignored.js';
import { isImpliedValue } from '../../factory/resolution/class-profile.js';
import type { Annotation, Declaration, Member, Signature } from '../../model/declaration.js';
import { type DecoratorForm, isOwnDecorator } from '../../model/decorator-forms.js';
import type { TypeIndex } from '../../model/sources.js';
import { isInstalled } from '../../scan/file-kinds.js';
import { ignoredArguments } from './arguments.js';
import { formOf } from './forms.js';

const INTEGRATIONS = ['roastery/web', 'roastery/data', 'roastery/caching'];

/** Without it, a fault does not say in which of roastery's integrations a decorator is. */
type Types = Pick<TypeIndex, 'find'> | undefined;

/** What some decorators are on. */
interface Place {
  readonly target: string;
  readonly name: string;
  readonly location: SourceLocation | undefined;
  readonly member?: Member;
}

/** Whether the user can mend it: it is in the sources, and not in an installed package. */
export function isUsers({ location }: Declaration): boolean {
  return location !== undefined && !isInstalled(location.file);
}

/** Those on the class itself. */
export function ignoredOnClass(declaration: Declaration, types?: Types): ContainerError[] {
  const { annotations, name, location } = declaration;
  if (annotations.length === 0 || !isUsers(declaration)) return [];
  return ignoredAmong(annotations, { target: 'class', name, location }, types);
}

/** Those on its members and their parameters. */
export function ignoredOnMembers(owner: Declaration, types?: Types): ContainerError[] {
  const onParameters = ({ parameters }: Signature): ContainerError[] =>
    parameters.flatMap(({ annotations, name, location }) =>
      ignoredAmong(annotations, { target: 'parameter', name, location }, types),
    );
  const onMember = (member: Member): ContainerError[] => {
    const { name, kind, annotations, location, signatures } = member;
    const target = `${member.static ? 'static ' : ''}${name.startsWith('#') ? '#private ' : ''}${kind}`;
    const place = { target, name: `${owner.name}.${name}`, location, member };
    return [...ignoredAmong(annotations, place, types), ...signatures.flatMap(onParameters)];
  };
  return [
    ...owner.signatures.flatMap(onParameters),
    ...[...owner.annotatedMembers, ...owner.computedMembers].flatMap(onMember),
  ];
}

function ignoredAmong(annotations: readonly Annotation[], place: Place, types: Types): ContainerError[] {
  return annotations.flatMap((annotation) => {
    const { missingExport, location } = annotation;
    if (missingExport !== undefined)
      return [decoratorNotExported(missingExport, homeOf(missingExport.name, location, types), location)];
    const form = formOf(annotation);
    if (form === undefined) return [];
    return misplacement(annotation.declaration!.name, form, place) ?? ignoredArguments(annotation, form);
  });
}

function misplacement(name: string, { targets, beside }: DecoratorForm, place: Place): ContainerError | undefined {
  const { target, member } = place;
  if (targets === undefined) return undefined;
  if (!targets.includes(target)) return decoratorOutOfPlace(name, place, target, targets);
  if (member === undefined) return undefined;
  const isCallback = target === 'method' && (name === 'PostConstruct' || name === 'PreDestroy');
  if ('key' in member && !isCallback) return decoratorOnComputedName(name, place);
  // An extension may read it on the members that have its own decorator.
  const givesMeaning = (other: Annotation): boolean => beside!.includes(other.name) || !isOwnDecorator(other.name);
  if (beside === undefined || member.annotations.some(givesMeaning)) return undefined;
  return member.kind === 'field' && isImpliedValue(member) ? undefined : decoratorAlone(name, place, beside);
}

function homeOf(name: string, { file }: SourceLocation, types: Types): string | undefined {
  if (isOwnDecorator(name)) return 'roastery';
  return INTEGRATIONS.find((module) => types?.find(`${module}#${name}`, file)?.kind === 'function');
}
