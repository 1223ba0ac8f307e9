import {
  ContainerError,
  type Declaration,
  describeType,
  didYouMean,
  type Member,
  type SourceLocation,
  type Type,
} from 'roastery';
import type { ColumnType } from './values/column-type.js';

function invalid(location: SourceLocation | undefined, summary: string, fix: string): ContainerError {
  return new ContainerError({ code: 'INVALID_DEFINITION', summary, fix, location });
}

function illegal(summary: string, fix: string, options?: ErrorOptions): ContainerError {
  return new ContainerError({ code: 'ILLEGAL_STATE', summary, fix }, options);
}

function mismatch(summary: string, fix: string): ContainerError {
  return new ContainerError({ code: 'TYPE_MISMATCH', summary, fix });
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

export function deleteTakesEntity({ location }: Member, entity: string): ContainerError {
  return invalid(
    location,
    "The repository's 'delete' does not take an entity.",
    `Declare it as delete(entity: ${entity}), or use deleteById.`,
  );
}

export function notAnEntity(method: string, entity: string): ContainerError {
  return mismatch(`'${method}' was not given an object.`, `Give it a ${entity}.`);
}

/** The value may be a secret, so it is not quoted. */
export function valueRefused(place: string, { name, element }: ColumnType, loss: string): ContainerError {
  return mismatch(
    `${place} cannot be held exactly as ${element ? `${element.name}[]` : name}: ${loss}.`,
    'Round or convert it yourself, declare the type that it has, or give it a column that holds it.',
  );
}

export function valueUnreadable(column: string, declared: Type): ContainerError {
  return mismatch(
    `The column '${column}' has a value that the type ${describeType(declared)} cannot hold exactly.`,
    'Declare it as string, or as bigint if it is a whole number.',
  );
}

export function unknownPropagation(
  propagation: string,
  known: readonly string[],
  location: SourceLocation | undefined,
): ContainerError {
  return invalid(location, `There is no propagation '${propagation}'.`, `Use one of '${known.join("', '")}'.`);
}

export function secondConnectionNeeded(): ContainerError {
  return illegal(
    "'requiresNew' inside a transaction needs a second connection, and the embedded database has one.",
    "Use 'required', or set datasource.url to a PostgreSQL server.",
  );
}

export function rolledBack(cause: unknown, hasLostConnection: boolean): ContainerError {
  if (hasLostConnection)
    return illegal('The transaction was rolled back, because its connection was lost.', 'Try it again.', { cause });
  return illegal(
    'The transaction was rolled back, because a part of it failed, although that error was caught.',
    "Let the error through, or give the part that may fail a transaction of its own with 'requiresNew'.",
    { cause },
  );
}

export function outcomeUnknown(cause: unknown): ContainerError {
  return new ContainerError(
    {
      code: 'TIMEOUT',
      summary: 'The connection was lost during the commit, and the server could not be asked how that ended.',
      fix: 'The transaction is kept whole or not at all. Look which, before you try it again.',
    },
    { cause },
  );
}

const LEAVE_ON_PURPOSE = "Await that work inside the transaction, or start it with the propagation 'notSupported'";

export function statementAfterRollback(cause: unknown): ContainerError {
  return illegal(
    'This work began inside a transaction that did not commit, so it cannot use the database.',
    `${LEAVE_ON_PURPOSE}.`,
    { cause },
  );
}

export function statementAfterCommit(): ContainerError {
  return illegal(
    'This method had joined a transaction that has committed without waiting for it, so it cannot use the database.',
    `${LEAVE_ON_PURPOSE} or 'requiresNew'.`,
  );
}

export function transactionControlRefused(): ContainerError {
  return illegal(
    'A transaction is running, so a statement cannot begin or end one.',
    'Use `database.transaction`, or a savepoint.',
  );
}

export function transactionLeftOpen(): ContainerError {
  return illegal(
    'A statement began a transaction that was not ended on the same connection, so it was rolled back.',
    'Use `database.transaction`, or end the text with `commit`.',
  );
}

export function kyselyRolledBack(): ContainerError {
  return illegal("Kysely's transaction had joined another, and was rolled back.", 'Use a savepoint to undo a part.');
}

export function driverTooOld(): ContainerError {
  return illegal("This version of pg cannot tell the types of a statement's parameters.", 'Install pg 8.6 or later.');
}

export function noConnectionFree(timeoutMs: number, isEmbedded: boolean): ContainerError {
  return new ContainerError({
    code: 'TIMEOUT',
    summary: `No database connection came free within ${timeoutMs} ms.`,
    fix: isEmbedded
      ? 'The embedded database has one, so a transaction must not await a query that runs outside it.'
      : 'Raise datasource.pool-size or datasource.connection-timeout, or shorten the transactions.',
  });
}

export function databaseClosed(): ContainerError {
  return illegal('The database is closed.', 'Await the work before the context closes.');
}

export function invalidDataSetting(property: string, expected: string): ContainerError {
  return mismatch(`The property '${property}' is not ${expected}.`, 'Correct it, or leave it out.');
}

/** The URL may hold a password, so it is not quoted. */
export function databaseUnreachable(property: string, cause: unknown): ContainerError {
  const summary = `The server at ${property} cannot be used: ${reasonOf(cause)}.`;
  return new ContainerError(
    { code: 'BEAN_CREATION_FAILED', summary, fix: 'Check that it runs, and the URL, user and password.' },
    { cause },
  );
}

export function scriptMissing(location: string): ContainerError {
  const fix = "Correct the location, or write 'optional:' before it.";
  return new ContainerError({ code: 'RESOURCE_NOT_FOUND', summary: `There is no SQL script at '${location}'.`, fix });
}

export function scriptFailed(name: string, text: string, cause: unknown): ContainerError {
  const position = Number((cause as { position?: string }).position);
  const line = position ? ` at line ${[...text].slice(0, position).join('').split('\n').length}` : '';
  const summary = `${name} could not be applied${line}: ${reasonOf(cause)}.`;
  return new ContainerError({ code: 'BEAN_CREATION_FAILED', summary, fix: 'Correct the statement.' }, { cause });
}

function reasonOf(error: unknown): string {
  const { message, code } = error as Partial<NodeJS.ErrnoException>;
  const line = message?.split('\n', 1)[0]!.replace(`${code}: `, '');
  return line?.replace(/\.$/, '') || String(code);
}
