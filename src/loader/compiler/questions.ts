/** What tsc writes as the design type of a type, unless that is a class. */
export type DesignType =
  | 'Object'
  | 'String'
  | 'Number'
  | 'Boolean'
  | 'BigInt'
  | 'Symbol'
  | 'Array'
  | 'Function'
  | 'void 0';

export interface TypeMeaning {
  /** `maybe`: only the running program can tell whether the value of that name is a class. */
  readonly isClass: boolean | 'maybe';
  readonly otherwise: DesignType;
}

export type EnumMembers = Readonly<Record<string, string | number | undefined>>;

/** What the compiler must know of other modules. A name is dotted, and is looked up at the top of the module. */
export interface Questions {
  /** False for a type, and for a const enum that leaves no object. */
  isValue(name: string): boolean;
  /** The same, for the name under which the module passes on another's export. */
  exportsValue(name: string): boolean;
  typeMeaning(name: string): TypeMeaning;
  /** Undefined if it is no const enum. */
  constEnum(name: string): EnumMembers | undefined;
  /** Of any enum. */
  enumMembers(name: string): EnumMembers | undefined;
}

/** A method of `Questions` and its argument. */
export type Question = `${keyof Questions} ${string}`;

/** The usual answers, for a thread that sees one file alone. They are checked before the module runs. */
export const GUESSES: Questions = {
  isValue: () => true,
  exportsValue: () => true,
  typeMeaning: () => ({ isClass: true, otherwise: 'Object' }),
  constEnum: () => undefined,
  enumMembers: () => undefined,
};

export function answer(questions: Questions, question: Question): unknown {
  const space = question.indexOf(' ');
  return questions[question.slice(0, space) as keyof Questions](question.slice(space + 1));
}

/** Keeps each answer in `asked`: compiled code stays current for as long as those do. Most modules ask nothing. */
export function recording(open: () => Questions, asked: Map<Question, unknown>): Questions {
  let questions: Questions | undefined;
  function ask<T>(question: Question): T {
    if (!asked.has(question)) asked.set(question, answer((questions ??= open()), question));
    return asked.get(question) as T;
  }
  return {
    isValue: (name) => ask(`isValue ${name}`),
    exportsValue: (name) => ask(`exportsValue ${name}`),
    typeMeaning: (name) => ask(`typeMeaning ${name}`),
    constEnum: (name) => ask(`constEnum ${name}`),
    enumMembers: (name) => ask(`enumMembers ${name}`),
  };
}
