import { checkExpressions } from '../../environment/expressions/evaluate.js';
import { ContainerError } from '../../errors/container-error.js';
import { NONE } from '../../model/basics.js';
import type { Declaration, Signature } from '../../model/declaration.js';
import { plainText, type Text } from '../../model/values.js';
import type { BeanIndex } from './bean-index.js';
import { type Rewrite, rewriteDefinition } from '../registry/definition-text.js';
import { findMethod } from '../registry/members.js';
import type { Recipe } from '../registry/recipe.js';
import { constructorsOf, profileOf } from './class-profile.js';
import { pointOf } from './injection-point.js';

const CLASS_NAME = /^(?:\S+#[\w$.]+|(?:[\w$-]+\.)+\p{Lu}[\w$]*)$/u;

/** What `T(reference)` or `new reference()` stands for in an expression of that bean. */
export function findExpressionType(beans: BeanIndex, recipe: Recipe, reference: string): Declaration | undefined {
  return beans.types.sources.find(reference, recipe.definition.location?.file);
}

/** The classes and enums that a bean's texts name, in expressions or as a whole. Neither can wait for an import. */
export function typesInTexts(beans: BeanIndex, recipe: Recipe, fill: Rewrite): readonly Declaration[] {
  try {
    const injected = injectedTexts(beans, recipe).flatMap((text) => fill(text) ?? []);
    return [...writtenTexts(recipe), ...injected]
      .flatMap((text) => [...checkExpressions(text).types, ...(CLASS_NAME.exec(plainText(text).trim()) ?? NONE)])
      .flatMap((reference) => findExpressionType(beans, recipe, reference) ?? [])
      .filter(({ kind }) => kind === 'class' || kind === 'enum');
  } catch (error) {
    // Making the bean meets the same fault, and reports it with its chain.
    if (error instanceof ContainerError) return NONE;
    throw error;
  }
}

function writtenTexts({ definition }: Recipe): Text[] {
  const texts: Text[] = [];
  rewriteDefinition(definition, (text) => {
    texts.push(text);
    return text;
  });
  return texts;
}

function injectedTexts(beans: BeanIndex, recipe: Recipe): string[] {
  const ofParameters = signaturesOf(beans, recipe)
    .flatMap(({ parameters }) => parameters)
    .map((parameter) => pointOf(parameter, { kind: 'parameter' }));
  const ofMembers = profileOf(recipe.type).injections.flatMap(({ points }) => points);
  return [...ofParameters, ...ofMembers].flatMap(({ text }) => text ?? []);
}

function signaturesOf(beans: BeanIndex, { definition, declaration }: Recipe): readonly Signature[] {
  const { factoryBeanName, factoryMethodName } = definition;
  if (factoryMethodName === undefined) return (declaration && constructorsOf(declaration.type)) ?? NONE;
  const owner = factoryBeanName === undefined ? declaration?.type : beans.declaredTypeOf(factoryBeanName);
  return (owner && findMethod(owner, factoryMethodName, factoryBeanName === undefined)?.signatures) ?? NONE;
}
