import test from 'ava';
import { load, placeOf, refusal, xml } from './support.js';

const PREFIXES = ['lang', 'jee']
  .map((name) => `xmlns:${name}="http://www.springframework.org/schema/${name}"`)
  .join(' ');

for (const element of [
  'lang:groovy id="a"',
  'jee:jndi-lookup id="a"',
  'context:mbean-export',
  'context:mbean-server',
  'context:spring-configured',
]) {
  const [name] = element.split(' ');
  test(`<${name}> is refused as belonging to the JVM`, async (t) => {
    const error = await refusal(t, { 'beans.xml': xml(`<${element}/>`, PREFIXES) });
    t.true(error.message.includes(`<${name}> belongs to the JVM`));
    t.is(placeOf(error), 'beans.xml:2:1');
  });
}

test('a handler of your own may take a namespace of the JVM', async (t) => {
  const namespaces = { 'http://www.springframework.org/schema/jee': { parse: () => ({ beanClass: 'demo.Dog' }) } };
  const context = await load(t, { 'beans.xml': xml('<jee:jndi-lookup id="dog"/>', PREFIXES) }, { namespaces });
  t.true(context.containsBean('dog'));
});

for (const [className, message] of [
  ['jmx.export.MBeanExporter', /belongs to the JVM/],
  ['aop.framework.ProxyFactoryBean', /no stand-in[^]*<aop:config>/],
]) {
  test(`the error for ${className} says what to do instead`, async (t) => {
    const error = await refusal(
      t,
      { 'beans.xml': xml(`<bean class="org.springframework.${className}"/>`) },
      'CLASS_NOT_FOUND',
    );
    t.regex(error.message, message);
  });
}

test('an editor that is no Converter is refused', async (t) => {
  const bean = `<bean class="org.springframework.beans.factory.config.CustomEditorConfigurer">
    <property name="customEditors"><map><entry key="demo.Box" value="demo.Dog"/></map></property></bean>`;
  t.regex((await refusal(t, { 'beans.xml': xml(bean) })).message, /'demo.Dog' .* is no Converter/);
});

test('YamlPropertiesFactoryBean flattens its files', async (t) => {
  const bean =
    '<bean id="prices" class="org.springframework.beans.factory.config.YamlPropertiesFactoryBean" p:resources="prices.yml"/>';
  const context = await load(t, { 'beans.xml': xml(bean), 'prices.yml': 'tea: { tall: 3 }' });
  t.deepEqual(context.getBean('prices'), { 'tea.tall': '3' });
});
