import test from 'ava';
import { node, project } from '../support/project.js';

test('under tsx, expressions reach classes that are no beans', async (t) => {
  const rate = (name, value) => ({ [`src/${name}.ts`]: `export class Rate { static VALUE = ${value}; }` });
  const files = {
    ...rate('field', 1),
    ...rate('parameter', 2),
    ...rate('method', 3),
    ...rate('file', 4),
    'src/till.ts': `import { Bean, Configuration, Lazy, Value } from 'roastery';
      @Configuration() @Lazy() export class Till {
        @Value('#{T(field.Rate).VALUE}') field = 0;
        constructor(readonly parameter: Value<number, '#{T(parameter.Rate).VALUE}'>) {}
        @Bean() rates(rate: Value<number, '#{T(method.Rate).VALUE}'>): number[] { return [this.field, this.parameter, rate]; }
      }
      export class Cup { constructor(readonly rate: number) {} }`,
    'beans.xml':
      '<beans><bean id="cup" class="till.Cup"><constructor-arg value="#{T(file.Rate).VALUE}"/></bean></beans>',
    'main.ts': `import { createContext } from 'roastery';
      const context = await createContext({ scan: ['src'], config: ['beans.xml'] });
      console.log([...context.getBean('rates'), context.getBean('cup').rate].join());`,
  };
  const cwd = project(t, files, { packages: ['tsx'] });
  t.like(await node(['--import', 'tsx', 'main.ts'], { cwd }), { stderr: '', stdout: '1,2,3,4\n' });
});
