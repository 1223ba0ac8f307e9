import test from 'ava';
import { failure, start } from '../support/project.js';

const TILL = { 'till.ts': 'export class Till { static VAT = 7; rate = 0; }' };

test('braces in a location are alternatives, read in their order', async (t) => {
  const files = {
    ...TILL,
    'conf/a.yaml': 'beans: { second: { class: till.Till } }',
    'conf/b.xml': '<beans><bean id="first" class="till.Till"/></beans>',
  };
  const context = await start(t, files, { config: ['{conf,absent}/*.{xml,yaml}'] });
  t.deepEqual(context.getBeanDefinitionNames(), ['first', 'second']);
  await failure(t, 'LIMIT_EXCEEDED', start(t, files, { config: ['{a,b}'.repeat(40)] }));
});

test('T() takes a class name as a bean file writes it', async (t) => {
  const rate = '<property name="rate" value="#{T(./till.ts#Till).VAT * 2}"/>';
  const files = { ...TILL, 'beans.xml': `<beans><bean id="till" class="./till.ts#Till">${rate}</bean></beans>` };
  t.is((await start(t, files, { config: ['beans.xml'] })).getBean('till').rate, 14);
});
