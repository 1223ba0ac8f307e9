import type { Expression, Step } from './syntax.js';

/** A bean or type that an expression names. */
export interface Mention {
  readonly kind: 'bean' | 'type';
  readonly name: string;
  /** False where evaluation may never get there, as in a branch of `a ? b : c`. */
  readonly isCertain: boolean;
}

export function mentionsIn(expression: Expression): Mention[] {
  return new Collector(true, false).in(expression);
}

class Collector {
  constructor(
    private readonly isCertain: boolean,
    /** There a bare name is a member of the item. */
    private readonly isInIteration: boolean,
  ) {}

  get #perhaps(): Collector {
    return new Collector(false, this.isInIteration);
  }

  in(expression: Expression): Mention[] {
    switch (expression.kind) {
      case 'name':
        return this.isInIteration ? [] : [this.#mention('bean', expression.name)];
      case 'bean':
      case 'type':
        return [this.#mention(expression.kind, expression.name)];
      case 'containsObject':
        return this.in(expression.bean);
      case 'getObject': {
        const { bean } = expression;
        return bean.kind === 'literal' ? [this.#perhaps.#mention('bean', String(bean.value))] : this.in(bean);
      }
      case 'new':
        return [this.#mention('type', expression.name), ...this.#inAll(expression.args)];
      case 'list':
        return this.#inAll(expression.items);
      case 'map':
        return this.#inAll(expression.entries.flat());
      case 'unary':
        return this.in(expression.operand);
      case 'binary': {
        const rest = expression.rest.flatMap(({ operator, operand }) =>
          (operator === 'and' || operator === 'or' ? this.#perhaps : this).in(operand),
        );
        return [...this.in(expression.first), ...rest];
      }
      case 'ternary':
        return [...this.in(expression.condition), ...this.#perhaps.#inAll([expression.yes, expression.no])];
      case 'elvis':
        return [...this.in(expression.value), ...this.#perhaps.in(expression.fallback)];
      case 'path':
        return [...this.in(expression.start), ...expression.steps.flatMap((step) => this.#inStep(step))];
      default:
        return [];
    }
  }

  #inAll(expressions: readonly Expression[]): Mention[] {
    return expressions.flatMap((expression) => this.in(expression));
  }

  #inStep(step: Step): Mention[] {
    const collector = step.safe ? this.#perhaps : this;
    switch (step.kind) {
      case 'property':
        return [];
      case 'call':
        return collector.#inAll(step.args);
      case 'index':
        // A bare name here may be the key of a map.
        return step.index.kind === 'name' ? [] : collector.in(step.index);
      default:
        return new Collector(false, true).in(step.body);
    }
  }

  #mention(kind: Mention['kind'], name: string): Mention {
    return { kind, name, isCertain: this.isCertain };
  }
}
