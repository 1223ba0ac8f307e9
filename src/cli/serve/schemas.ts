import type { Definition, Shape } from './shapes.js';

export type JsonSchema = Readonly<Record<string, unknown>>;

const MOST_NESTED_IN_PLACE = 5;

/** Writes shapes as JSON Schema. A type that is used once stands in its place, and any other among the components. */
export class SchemaWriter {
  readonly #uses = new Map<Definition, number>();
  readonly #names = new Map<Definition, string>();
  /** How often each name has been asked for. */
  readonly #taken = new Map<string, number>();

  /** `roots` are all the shapes that will be written. No component gets one of the `reserved` names. */
  constructor(roots: readonly Shape[], reserved: readonly string[]) {
    for (const name of reserved) this.#taken.set(name, 1);
    const pending = [...roots];
    for (const shape of pending) {
      if (shape.kind === 'definition') this.#uses.set(shape, (this.#uses.get(shape) ?? 0) + 1);
      if (shape.kind !== 'definition' || this.#uses.get(shape) === 1) pending.push(...innerShapesOf(shape));
    }
  }

  write(shape: Shape, depth = 0): JsonSchema {
    const inner = (part: Shape): JsonSchema => this.write(part, depth);
    switch (shape.kind) {
      case 'anything':
        return {};
      case 'impossible':
        return { not: {}, description: `JSON cannot be ${shape.type}.` };
      case 'values':
        return shape.values.length === 1 ? { const: shape.values[0] } : { enum: shape.values };
      case 'array':
        return { type: 'array', items: inner(shape.item) };
      case 'record':
        return { type: 'object', additionalProperties: inner(shape.item) };
      case 'anyOf':
      case 'allOf':
        return { [shape.kind]: shape.members.map(inner) };
      case 'object':
        return {
          type: 'object',
          properties: Object.fromEntries(shape.fields.map((field) => [field.name, inner(field.shape)])),
          required: shape.fields.filter(({ required }) => required).map(({ name }) => name),
        };
      case 'definition':
        if (this.#uses.get(shape) === 1 && depth < MOST_NESTED_IN_PLACE) return this.write(shape.shape, depth + 1);
        return { $ref: `#/components/schemas/${this.#nameOf(shape)}` };
      default:
        return { type: shape.kind };
    }
  }

  /** All that the schemas written so far refer to. */
  components(): Record<string, JsonSchema> {
    const written: [string, JsonSchema][] = [];
    // Writing one may name more, which the loop then reaches too.
    for (const [{ shape }, name] of this.#names) written.push([name, this.write(shape)]);
    return Object.fromEntries(written);
  }

  #nameOf(definition: Definition): string {
    if (!this.#names.has(definition)) {
      const count = (this.#taken.get(definition.name) ?? 0) + 1;
      this.#taken.set(definition.name, count);
      // No name of a type has a dash.
      this.#names.set(definition, count === 1 ? definition.name : `${definition.name}-${count}`);
    }
    return this.#names.get(definition)!;
  }
}

function innerShapesOf(shape: Shape): readonly Shape[] {
  if ('shape' in shape) return [shape.shape];
  if ('item' in shape) return [shape.item];
  if ('fields' in shape) return shape.fields.map((field) => field.shape);
  return 'members' in shape ? shape.members : [];
}
