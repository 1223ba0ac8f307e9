import { source } from '../components/support.js';
import { command, node } from '../support/project.js';

export function roastery(root, ...args) {
  return node([command, ...args], { cwd: root });
}

export async function roasteryJson(root, ...args) {
  const { stdout, status } = await roastery(root, ...args, '--json');
  return { status, ...JSON.parse(stdout) };
}

/** An application of one module, which fails the command if it is ever run. */
export function application(code, more = {}) {
  return { 'roastery.config.json': { scan: ['src'] }, 'src/app.ts': `${source(code)}\nprocess.exit(9);`, ...more };
}

export const SHOP = `export interface Gateway {}
  @Service() @Primary() export class Card implements Gateway {}
  @Service() export class Cash implements Gateway {}
  @Service() @Profile('dev') export class Fake implements Gateway {}
  export class Coupons {}
  @Service() export class Checkout {
    constructor(gateway: Gateway, port: Value<number, '\${port:8080}'>, key: Value<string, '\${api.password:hunter2}'>, coupons?: Coupons) {}
    @Autowired() @Lazy() orders!: Orders;
  }
  @Service() export class Orders { constructor(checkout: Checkout, all: Gateway[]) {} }
  @Configuration() export class Setup { @Bean({ name: ['receipts', 'slips'] }) make(cash: Gateway): string[] { return []; } }`;
