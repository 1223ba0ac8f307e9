// Usage: node random-graphs.js FOLDER FIRST_SEED COUNT, then record.js FOLDER.
// Writes cases whose beans mix scopes, laziness, depends-on, cycles and failures at random.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { writeCase } from './txtar.js';

const TYPESCRIPT = `export class Part {
  constructor(private readonly label: string, needs: Part[]) { console.log(\`new \${label}\`); }
  setLeft(part: Part) { console.log(\`\${this.label}.left = \${part.label}\`); }
  setRight(part: Part) { console.log(\`\${this.label}.right = \${part.label}\`); }
  open() { console.log(\`open \${this.label}\`); }
  fail() { throw new Error('boom'); }
  shut() { console.log(\`shut \${this.label}\`); }
  name() { return this.label; }
}
`;
const JAVA = `class Part {
  final String label;
  Part(String label, List<Part> needs) { this.label = label; System.out.println("new " + label); }
  public void setLeft(Part part) { System.out.println(label + ".left = " + part.label); }
  public void setRight(Part part) { System.out.println(label + ".right = " + part.label); }
  void open() { System.out.println("open " + label); }
  void fail() { throw new RuntimeException("boom"); }
  void shut() { System.out.println("shut " + label); }
  String name() { return label; }
}
`;

const [folder, first, count] = process.argv.slice(2);
mkdirSync(folder, { recursive: true });
for (let seed = Number(first); seed < Number(first) + Number(count); seed++) {
  let state = Math.imul(seed, 2654435761) >>> 1 || 1;
  const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const names = Array.from({ length: 5 + Math.floor(random() * 5) }, (_, i) => `b${i}`);
  const beans = names.map((name, i) => {
    // A reference points to a later bean, except for the share `back`, which may close a cycle.
    const refs = (chance, back) => {
      const pool = random() < back ? names : names.slice(i + 1);
      return pool.length > 0 && random() < chance ? [pool[Math.floor(random() * pool.length)]] : [];
    };
    const attributes = [
      random() < 0.2 ? ' scope="prototype"' : '',
      random() < 0.4 ? ' lazy-init="true"' : '',
      ...refs(0.15, 0.05).map((other) => ` depends-on="${other}"`),
      ` init-method="${random() < 0.04 ? 'fail' : 'open'}"`,
    ];
    const needs = [...refs(0.35, 0.05), ...refs(0.15, 0.05)].map((other) => `<ref bean="${other}"/>`);
    const properties = ['left', 'right'].flatMap((side) =>
      refs(0.45, 0.35).map((other) => `<property name="${side}" ref="${other}"/>`),
    );
    return `  <bean id="${name}" class="demo.Part"${attributes.join('')} destroy-method="shut">
    <constructor-arg value="${name}"/><constructor-arg><list>${needs.join('')}</list></constructor-arg>${properties.join('')}
  </bean>\n`;
  });
  writeCase(join(folder, `graph-${seed}.txtar`), {
    about: `The random graph of seed ${seed}.\n`,
    sections: new Map([
      ['options.json', '{ "config": ["beans.xml"] }\n'],
      [
        'beans.xml',
        `<beans xmlns="http://www.springframework.org/schema/beans" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
       xsi:schemaLocation="http://www.springframework.org/schema/beans http://www.springframework.org/schema/beans/spring-beans.xsd">
${beans.join('')}</beans>\n`,
      ],
      ['demo.ts', TYPESCRIPT],
      ['demo.java', JAVA],
      ['steps', names.map((name) => `call ${name} name\n`).join('')],
    ]),
  });
}
