import { ContainerError, type Declaration, didYouMean, type Member, type SourceLocation } from 'roastery';

function invalid(location: SourceLocation | undefined, summary: string, fix: string): ContainerError {
  return new ContainerError({ code: 'INVALID_DEFINITION', summary, fix, location });
}

function illegal(summary: string, fix: string, options?: ErrorOptions): ContainerError {
  return new ContainerError({ code: 'ILLEGAL_STATE', summary, fix }, options);
}

export function entityUnknown(repository: Declaration): ContainerError {
  return invalid(
    repository.location,
    `The entity of ${repository.name} is not a type with a name and a field 'id'.`,
    'Give CrudRepository a class, an interface or an alias of an object type, whose key is `id`.',
  );
}

export function repositoryNameTaken(repository: Declaration, name: string): ContainerError {
  return invalid(
    repository.location,
    `The repository ${repository.name} would be the second bean named '${name}'.`,
    'Rename one of the two.',
  );
}

export function notAnAsyncMethod({ name, location }: Member): ContainerError {
  return invalid(
    location,
    `The repository's '${name}' is not a method with one signature that returns a promise.`,
    `Declare it as ${name}(…): Promise<…>.`,
  );
}

export function queryMissing({ name, location }: Member): ContainerError {
  return invalid(location, `The mapper's method '${name}' has no SQL.`, 'Give it the doc tag @query.');
}

export function notAQueryName({ name, location }: Member): ContainerError {
  return invalid(
    location,
    `No query can be derived from the name '${name}'.`,
    'Name it findBy…, countBy…, existsBy… or deleteBy…, or give it the doc tag @query.',
  );
}

export function unknownQueryField({ name, location }: Member, rest: string, fields: readonly string[]): ContainerError {
  const word = rest.split(/(?<=.)(?:And|Or|OrderBy|Asc|Desc)(?=\p{Lu}|$)/u, 1)[0]!;
  const problem =
    rest === '' ? 'ends where a field should follow' : `has '${word}' where a field of the entity should be`;
  return invalid(
    location,
    `The query '${name}' ${problem}.`,
    `${didYouMean(word, fields)}The fields are ${fields.join(', ')}.`,
  );
}

export function wrongParameterCount({ name, location }: Member, needed: number, declared: number): ContainerError {
  return invalid(
    location,
    `The query '${name}' compares with ${needed} value(s), but the method has ${declared} parameter(s).`,
    'Declare one parameter for each value, in the order of the name.',
  );
}

export function unknownQueryParameter(
  { name, location }: Member,
  wanted: string,
  known: readonly string[],
): ContainerError {
  return invalid(
    location,
    `The SQL of '${name}' uses '${wanted}', which is not among its parameters and their fields.`,
    `${didYouMean(wanted, known)}Declare it, or correct the SQL.`,
  );
}

export function unboundQueryValue({ name, location }: Member, written: string): ContainerError {
  return invalid(
    location,
    `The SQL of '${name}' has '${written}', but values are bound by name and never spliced.`,
    'Write :name or #{name}.',
  );
}

export function severalRows({ name }: Member, count: number): ContainerError {
  return illegal(
    `The query '${name}' returns one result, but found ${count}.`,
    'Declare an array as its result, or narrow it, as findFirstBy… does.',
  );
}

export function transactionNotAsync({ name, location }: Member): ContainerError {
  return invalid(location, `@Transactional is on '${name}', which cannot wait for a commit.`, `Make '${name}' async.`);
}

export function unknownPropagation(propagation: string): ContainerError {
  return invalid(undefined, `There is no propagation '${propagation}'.`, "Use 'required' or 'requiresNew'.");
}

export function secondConnectionNeeded(): ContainerError {
  return illegal(
    "'requiresNew' inside a transaction needs a second connection, and the embedded database has one.",
    "Use 'required', or set datasource.url to a PostgreSQL server.",
  );
}

export function rolledBack(cause: unknown): ContainerError {
  return illegal(
    'The transaction was rolled back, because a part of it failed, although that error was caught.',
    "Let the error through, or give the part that may fail a transaction of its own with 'requiresNew'.",
    { cause },
  );
}

export function invalidDataSetting(property: string, expected: string): ContainerError {
  return new ContainerError({
    code: 'TYPE_MISMATCH',
    summary: `The property '${property}' is not ${expected}.`,
    fix: 'Correct it, or leave it out.',
  });
}

/** The URL may hold a password, so it is not quoted. */
export function databaseUnreachable(cause: unknown): ContainerError {
  const summary = `The server at datasource.url cannot be used: ${reasonOf(cause)}.`;
  return new ContainerError(
    { code: 'BEAN_CREATION_FAILED', summary, fix: 'Check that it runs, and the URL, user and password.' },
    { cause },
  );
}

export function schemaFailed(cause: unknown): ContainerError {
  const summary = `schema.sql could not be applied: ${reasonOf(cause)}.`;
  return new ContainerError({ code: 'BEAN_CREATION_FAILED', summary, fix: 'Correct the statement.' }, { cause });
}

function reasonOf(error: unknown): string {
  const { message, code } = error as Partial<NodeJS.ErrnoException>;
  return message || String(code);
}
