// One application in XML, with its two classes in TypeScript and in Java.
import { writeFiles } from '../frame/workspace.js';

const BEANS_IN_A_FILE = 100;
const SCHEMA = 'http://www.springframework.org/schema/beans';

const TYPESCRIPT = `
export class Stats {
  static made = 0;
  static total = 0;
}
export class Part {
  label?: string;
  sizes: number[] = [];
  peer?: Part;
  constructor(readonly weight: number) {}
  check(): void {
    Stats.made++;
    Stats.total += this.weight + this.label!.length + this.sizes[1]! + (this.peer?.weight ?? 0);
  }
}
`;

const MAIN = `
import { createContext } from 'roastery';
const context = await createContext({ config: ['beans.xml'], ...JSON.parse(process.argv[2] ?? '{}') });
const { made, total } = context.getBean('stats').constructor;
console.log(made, total);
await context.close();
`;

const JAVA = `
package demo;
import java.util.List;
import org.springframework.context.support.ClassPathXmlApplicationContext;
class Stats {
  static long made, total;
}
class Part {
  int weight; String label; List<Integer> sizes; Part peer;
  public Part(int weight) { this.weight = weight; }
  public void setLabel(String label) { this.label = label; }
  public void setSizes(List<Integer> sizes) { this.sizes = sizes; }
  public void setPeer(Part peer) { this.peer = peer; }
  public void check() {
    Stats.made++;
    Stats.total += weight + label.length() + sizes.get(1) + (peer == null ? 0 : peer.weight);
  }
}
public class Main {
  public static void main(String[] args) {
    ClassPathXmlApplicationContext context = new ClassPathXmlApplicationContext("beans.xml");
    System.out.println(Stats.made + " " + Stats.total);
    context.close();
  }
}
`;

const weightOf = (index) => index % 97;
const labelOf = (index) => `part ${index}`;
const peerOf = (index) => index >> 1;

export function generateBeanFiles(folder, count) {
  const files = { 'demo.ts': TYPESCRIPT, 'main.mjs': MAIN, 'Main.java': JAVA };
  const main = ['  <bean id="stats" class="demo.Stats"/>'];
  for (let first = 0; first < count; first += BEANS_IN_A_FILE) {
    const name = `parts/${first}.xml`;
    files[name] = beanFile(Array.from({ length: BEANS_IN_A_FILE }, (_, offset) => bean(first + offset)));
    main.push(`  <import resource="${name}"/>`);
  }
  writeFiles(folder, { ...files, 'beans.xml': beanFile(main) });
}

/** What both programs print if every bean got its argument and its properties. */
export function expectedOutput(count) {
  let total = 0;
  for (let index = 0; index < count; index++) {
    total += weightOf(index) + labelOf(index).length + index + (index === 0 ? 0 : weightOf(peerOf(index)));
  }
  return `${count} ${total}`;
}

function bean(index) {
  const peer = index === 0 ? '' : `\n    <property name="peer" ref="part${peerOf(index)}"/>`;
  return `  <bean id="part${index}" class="demo.Part" init-method="check">
    <constructor-arg value="${weightOf(index)}"/>
    <property name="label" value="${labelOf(index)}"/>
    <property name="sizes"><list><value>1</value><value>${index}</value></list></property>${peer}
  </bean>`;
}

function beanFile(elements) {
  return `<beans xmlns="${SCHEMA}" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
       xsi:schemaLocation="${SCHEMA} ${SCHEMA}/spring-beans.xsd">
${elements.join('\n')}
</beans>
`;
}
