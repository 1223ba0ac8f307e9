import test from 'ava';
import { load, refusal, xml } from './support.js';

const TEXT = 'café €5';
const CLEAN = {
  'beans.xml': xml(`<bean id="note" class="demo.Note">\n<property name="text" value="${TEXT}"/>\n</bean>`),
  'beans.yaml': `beans:\n  note:\n    class: demo.Note\n    properties: { text: ${TEXT} }\n`,
  'beans.json': JSON.stringify({ beans: { note: { class: 'demo.Note', properties: { text: TEXT } } } }, null, '\t'),
  'beans.properties': `note.(class)=demo.Note\nnote.text=${TEXT}\n`,
};

const windows1252 = (text) => Buffer.from(text.replaceAll('€', '\x80'), 'latin1');
const WAYS_TO_SAVE = {
  'a byte-order mark': (text) => `\uFEFF${text}`,
  'UTF-16': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'big-endian UTF-16': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  'blank lines around it': (text) => `\n\n${text}\n\n`,
};

for (const [file, clean] of Object.entries(CLEAN)) {
  for (const [way, save] of Object.entries(WAYS_TO_SAVE)) {
    test(`${file} with ${way} gives the same bean`, async (t) => {
      t.is((await load(t, { [file]: save(clean) })).getBean('note').text, TEXT);
    });
  }

  test(`${file} in an undeclared legacy encoding is refused`, async (t) => {
    t.regex((await refusal(t, { [file]: windows1252(clean) })).message, /Save it as UTF-8/);
  });
}

test('XML may declare a legacy encoding, even after a stray line', async (t) => {
  const file = windows1252(`\n<?xml version="1.0" encoding="windows-1252"?>\n${CLEAN['beans.xml']}`);
  t.is((await load(t, { 'beans.xml': file })).getBean('note').text, TEXT);
});

test('spaces around names are dropped, and those in values kept', async (t) => {
  const bean = '<bean id=" note " class=" demo.Note " lazy-init=" true"><property name=" text" value=" a "/></bean>';
  t.is((await load(t, { 'beans.xml': xml(bean) })).getBean('note').text, ' a ');
});

test('JSON may have comments and trailing commas', async (t) => {
  const file = `// notes\n{ "beans": { /* one */ "note": { "class": "demo.Note", "properties": { "text": "a//b", }, }, } }`;
  t.is((await load(t, { 'beans.json': file })).getBean('note').text, 'a//b');
});

test('an empty file, and what pasting leaves behind, are named as the cause', async (t) => {
  t.regex((await refusal(t, { 'beans.json': '' })).message, /it is empty/);
  t.regex((await refusal(t, { 'beans.yaml': `\`\`\`yaml\n${CLEAN['beans.yaml']}\`\`\`` })).message, /Markdown fence/);
  t.regex(
    (await refusal(t, { 'beans.yaml': CLEAN['beans.yaml'].replace('class: ', 'class:\u00A0') })).message,
    /no-break/,
  );
});
