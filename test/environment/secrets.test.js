import { inspect } from 'node:util';
import test from 'ava';
import { failure, start } from '../support/project.js';

const POOL = `export class Pool {
  size?: number;
  password?: number;
  constructor(readonly port: number = 0) {}
}`;

const beans = (content, placeholders = '') => `<beans xmlns="http://www.springframework.org/schema/beans"
    xmlns:context="http://www.springframework.org/schema/context">
  ${placeholders}<bean id="pool" class="pool.Pool">${content}</bean>
</beans>`;

async function messageOf(t, xml) {
  const files = {
    'pool.ts': POOL,
    'beans.xml': xml,
    'more.properties': 'api.token=hunter2',
    'application.properties': 'q.copy=${db.password}',
  };
  return inspect(
    await t.throwsAsync(
      start(t, files, { config: ['beans.xml'], properties: { 'db.password': 'hunter2', 'q.city': 'Porto' } }),
    ),
  );
}

test('no error about a bean file shows the value of a secret key', async (t) => {
  const ownFile = '<context:property-placeholder location="classpath:more.properties"/>';
  const files = [
    beans('<property name="password" value="hunter2"/>'),
    beans('<property name="size" value="${db.password}"/>'),
    beans('<property name="size" value="${q.copy}"/>'),
    beans('<property name="size" value="${api.token}"/>', ownFile),
    beans(`<property name="size" value="#{environment['db.password']}"/>`),
    beans('<property name="size"><value type="int">${db.password}</value></property>'),
    beans('<constructor-arg value="${db.password}"/>'),
  ];
  for (const xml of files) t.notRegex(await messageOf(t, xml), /hunter2/, xml);
  t.regex(await messageOf(t, beans('<property name="size" value="${q.city}"/>')), /Porto/);
});

test('no error about @Value shows the value of a secret key', async (t) => {
  for (const key of ['db.password', 'q.copy']) {
    const files = {
      'application.properties': 'q.copy=${db.password}',
      'src/pool.ts': `import { Component, Value } from 'roastery';
        @Component() export class Pool { @Value('\${${key}}') size!: number; }`,
    };
    const error = await failure(t, 'TYPE_MISMATCH', start(t, files, { properties: { 'db.password': 'hunter2' } }));
    t.notRegex(inspect(error), /hunter2/, key);
  }
});
