import test from 'ava';
import { failure, start } from '../support/project.js';

const BEANS = `<beans xmlns="http://www.springframework.org/schema/beans">
  <bean id="messageSource" class="org.springframework.context.support.ResourceBundleMessageSource">
    <property name="basenames"><list><value>texts</value></list></property>
    <property name="fallbackToSystemLocale" value="false"/>
  </bean>
</beans>`;

const withMessages = (t, files) => start(t, { 'beans.xml': BEANS, ...files }, { config: ['beans.xml'] });

test('numbers and dates are shown as the locale and the slot say', async (t) => {
  const context = await withMessages(t, {
    'texts.properties':
      'numbers={0} {0,number,integer} {1,number,percent} {0,number,#,##0.00 €}\nday={0,date,long} {0,time,HH:mm}',
  });
  t.is(context.getMessage('numbers', [1234.5, 0.25], 'en'), '1,234.5 1,234 25% 1,234.50 €');
  t.is(context.getMessage('numbers', [1234.5, 0.25], 'de'), '1.234,5 1.234 25\u00A0% 1.234,50 €');
  t.is(context.getMessage('day', [new Date(2030, 11, 31, 8, 5)], 'de'), '31. Dezember 2030 08:05');
});

test('a choice picks its text by the number', async (t) => {
  const context = await withMessages(t, { 'texts.properties': 'cups={0,choice,0#no cups|1#one cup|1<{0} cups}' });
  t.deepEqual(
    [0, 1, 1200].map((count) => context.getMessage('cups', [count], 'en')),
    ['no cups', 'one cup', '1,200 cups'],
  );
});

test('an argument is text, never a pattern', async (t) => {
  const context = await withMessages(t, { 'texts.properties': 'hello=Hi {0}' });
  t.is(context.getMessage('hello', ["{1} '$&", 'other'], 'en'), "Hi {1} '$&");
});

test('a locale may have a script or an underscore, and one that is none reads the base file only', async (t) => {
  const context = await withMessages(t, {
    'texts.properties': 'tea=tea',
    'texts_zh_Hant.properties': 'tea=茶',
    'texts_pt_BR.properties': 'tea=chá',
    'other.properties': 'tea=other',
  });
  const locales = ['zh-Hant-TW', 'pt_br', 'x/../other', '*', ''];
  t.deepEqual(
    locales.map((locale) => context.getMessage('tea', [], locale)),
    ['茶', 'chá', 'tea', 'tea', 'tea'],
  );
});

test('a malformed pattern is an error that shows it', async (t) => {
  const context = await withMessages(t, { 'texts.properties': 'open=Hi {0\nnamed=Hi {name}\nnumber={0,number}' });
  for (const code of ['open', 'named', 'number']) {
    t.regex(
      (await failure(t, 'INVALID_EXPRESSION', () => context.getMessage(code, ['Ada'], 'en'))).message,
      /The message '.*\{/,
    );
  }
});
