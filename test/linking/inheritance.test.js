import test from 'ava';
import { failure, start } from '../support/project.js';

const parts = {
  'src/repos.ts': `import { Repository } from 'roastery';
    export interface Repo<T> { all(): T[] }
    export class User {}
    export class Order {}
    @Repository() export class Users implements Repo<User> { all() { return []; } }
    @Repository() export class Orders implements Repo<Order> { all() { return []; } }
    export interface Audit {}`,
  'src/base.ts': `import { Autowired } from 'roastery';
    import type { Repo as Store, User, Audit } from './repos.js';
    export abstract class Base<T = User> {
      @Autowired() others!: Store<T>[];
      constructor(readonly repo: Store<T>, readonly audit?: Audit) {}
    }
    export abstract class Middle<Unused, U> extends Base<U> {}`,
};
const withChild = (code) => ({
  ...parts,
  'src/child.ts': `import { Service } from 'roastery'; import { Base, Middle } from './base.js';
    import type { Audit, Order, Orders, User } from './repos.js';
    @Service() export ${code}`,
});

test('a subclass with no constructor takes that of a generic base in another file', async (t) => {
  const context = await start(t, withChild('class Child extends Middle<User, Order> {}'));
  const { repo, others } = context.getBean('child');
  t.is(repo, context.getBean('orders'));
  t.deepEqual(others, [repo]);
});

test('a type argument that is left out takes its default', async (t) => {
  const context = await start(t, withChild('class Child extends Base {}'));
  t.is(context.getBean('child').repo, context.getBean('users'));
});

test('a subclass with fewer parameters gets only its own', async (t) => {
  const code =
    'class Child extends Base<Order> { count = 0; constructor(repo: Orders) { super(repo); this.count = arguments.length; } }';
  t.is((await start(t, withChild(code))).getBean('child').count, 1);
});

test("a parent's optional mark does not leak to the child", async (t) => {
  const code = 'class Child extends Base<Order> { constructor(repo: Orders, audit: Audit) { super(repo, audit); } }';
  const error = await failure(t, 'NO_SUCH_BEAN', start(t, withChild(code)));
  t.regex(error.message, /Audit/);
});
