import { ExpressionFault, expressionTooCostly, unknownName } from '../../errors/expressions.js';
import { entriesOf } from './java-methods.js';
import { javaTypeNamed } from './java-types.js';
import { ABSENT, callMethod, construct, findProperty, readIndex, readProperty } from './members.js';
import { unwrap } from './numbers.js';
import { applyBinary, applyUnary } from './operators.js';
import type { ExpressionScope } from './scope.js';
import type { Expression, Step } from './syntax.js';
import { SYSTEM_BEANS } from './system.js';
import { asBoolean, asMap, asText, isCollection, kindOf } from './values.js';

/** Projections inside projections multiply, so a short expression could run for ever. */
const MOST_STEPS = 2_000_000;
/** Handling this many characters or items counts as one step. */
const ITEMS_PER_STEP = 32;

type Iteration = Extract<Step, { body: Expression }>;

/** What an expression about a call is given. */
export interface Inputs {
  readonly root: object;
  valueOf(variable: string): unknown;
}

/** Walks the tree of one value's expressions. */
export class Interpreter {
  readonly #scope: ExpressionScope;
  readonly #inputs: Inputs | undefined;
  /** The items of the selections and projections that are under way, the innermost last. */
  readonly #items: unknown[] = [];
  #steps = 0;

  /** With `inputs`, a bare name is first a property of their root. */
  constructor(scope: ExpressionScope, inputs?: Inputs) {
    this.#scope = scope;
    this.#inputs = inputs;
    if (inputs !== undefined) this.#items.push(inputs.root);
  }

  evaluate(expression: Expression): unknown {
    return this.#charge(this.#evaluate(expression));
  }

  #charge(value: unknown): unknown {
    const size = typeof value === 'string' || Array.isArray(value) ? value.length : 0;
    this.#steps += 1 + size / ITEMS_PER_STEP;
    if (this.#steps > MOST_STEPS) throw expressionTooCostly('it takes too many steps');
    return value;
  }

  #evaluate(expression: Expression): unknown {
    switch (expression.kind) {
      case 'literal':
        return expression.value;
      case 'this':
        return this.#items.at(-1);
      case 'variable':
        return this.#inputs!.valueOf(expression.name);
      case 'name':
        return this.#name(expression.name);
      case 'bean':
        // Unlike a bare name, `@name` can only mean a bean, so its absence is the container's to report.
        return SYSTEM_BEANS.has(expression.name) ? this.#bean(expression.name) : this.#scope.getBean(expression.name);
      case 'containsObject':
        return this.#hasBean(asText(this.evaluate(expression.bean)));
      case 'getObject': {
        const name = asText(this.evaluate(expression.bean));
        return this.#hasBean(name) ? this.#bean(name) : null;
      }
      case 'type':
        return this.#type(expression.name);
      case 'new':
        return construct(this.#type(expression.name), expression.name, this.#each(expression.args));
      case 'list':
        return this.#each(expression.items).map(unwrap);
      case 'map':
        return new Map(expression.entries.map((entry) => this.#each(entry).map(unwrap) as [unknown, unknown]));
      case 'unary':
        return applyUnary(expression.operator, this.evaluate(expression.operand));
      case 'binary':
        return expression.rest.reduce(
          (left, { operator, operand }) => applyBinary(operator, left, () => this.evaluate(operand)),
          this.evaluate(expression.first),
        );
      case 'ternary':
        return this.evaluate(asBoolean(this.evaluate(expression.condition)) ? expression.yes : expression.no);
      case 'elvis': {
        const value = this.evaluate(expression.value);
        return value == null || value === '' ? this.evaluate(expression.fallback) : value;
      }
      case 'path':
        return expression.steps.reduce(
          (target, step) => this.#charge(this.#step(target, step)),
          this.evaluate(expression.start),
        );
    }
  }

  #each(expressions: readonly Expression[]): unknown[] {
    return expressions.map((expression) => this.evaluate(expression));
  }

  #name(name: string): unknown {
    const item = this.#items.at(-1);
    if (item == null) return this.#bean(name);
    const value = findProperty(item, name, this.#scope);
    if (value !== ABSENT) return value;
    return this.#hasBean(name) ? this.#bean(name) : readProperty(item, name, this.#scope);
  }

  #hasBean(name: string): boolean {
    return this.#scope.hasBean(name) || SYSTEM_BEANS.has(name);
  }

  #bean(name: string): unknown {
    if (this.#scope.hasBean(name)) return this.#scope.getBean(name);
    const system = SYSTEM_BEANS.get(name);
    if (system !== undefined) return system(this.#scope.environment);
    throw unknownName('bean', name);
  }

  #type(name: string): unknown {
    const type = javaTypeNamed(name) ?? this.#scope.findType(name);
    if (type !== undefined) return type;
    throw unknownName('type', name);
  }

  #step(target: unknown, step: Step): unknown {
    if (target == null) {
      if (step.safe) return null;
      const subject = 'name' in step ? `'${step.name}'` : 'an item';
      throw new ExpressionFault(
        `it asks null for ${subject}`,
        'Write ?. in place of the dot where there may be no value.',
      );
    }
    switch (step.kind) {
      case 'property':
        return readProperty(target, step.name, this.#scope);
      case 'call':
        return callMethod(target, step.name, this.#each(step.args));
      case 'index': {
        const { index } = step;
        const isBareKey = index.kind === 'name' && asMap(target) !== undefined;
        return readIndex(target, isBareKey ? index.name : this.evaluate(index), this.#scope);
      }
      default:
        return this.#iterate(target, step);
    }
  }

  #iterate(target: unknown, step: Iteration): unknown {
    if (isCollection(target)) {
      if (step.kind === 'project') return [...target].map((item) => unwrap(this.#evaluateFor(item, step.body)));
      const selected = this.#select([...target], step);
      return step.kind === 'all' ? selected : (selected[0] ?? null);
    }
    const map = asMap(target);
    if (map === undefined) {
      throw new ExpressionFault(
        `it selects from ${kindOf(target)}`,
        'Select from, or project, a list, a set or a map.',
      );
    }
    if (step.kind === 'project') return this.#iterate(entriesOf(map), step);
    const selected = new Map(this.#select(entriesOf(map), step).map(({ key, value }) => [key, value]));
    return step.kind === 'all' || selected.size > 0 ? selected : null;
  }

  #select<T>(items: T[], { kind, body }: Iteration): T[] {
    const isSelected = (item: T): boolean => asBoolean(this.#evaluateFor(item, body));
    if (kind === 'all') return items.filter(isSelected);
    const index = kind === 'first' ? items.findIndex(isSelected) : items.findLastIndex(isSelected);
    return index === -1 ? [] : [items[index]!];
  }

  #evaluateFor(item: unknown, body: Expression): unknown {
    this.#items.push(item);
    const value = this.evaluate(body);
    this.#items.pop();
    return value;
  }
}
