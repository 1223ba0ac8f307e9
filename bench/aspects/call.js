// Usage: node call.js BEAN MILLISECONDS [crowded]   Times one method call, in the application of the working directory.
import { createContext } from 'roastery';
import { nanosecondsPerCall, report } from '../frame/contender.js';

class Wrapper {
  constructor(till) {
    this.till = till;
  }

  ring(...args) {
    return this.till.ring(...args);
  }
}

const [kind, milliseconds, crowded] = process.argv.slice(2);
const context = await createContext({ scan: ['src'], cache: false });
const Till = context.types.loadClass(context.types.find('shop.Till'));
const till = {
  plain: () => new Till(),
  wrapper: () => new Wrapper(new Till()),
  unadvised: () => context.getBean('unadvised'),
  advised: () => context.getBean('advised'),
}[kind]();

if (crowded) {
  for (const name of context.getBeanDefinitionNames().filter((each) => each.startsWith('other'))) {
    for (let call = 0; call < 10_000; call++) context.getBean(name).work(call);
  }
}

const time = await nanosecondsPerCall(() => till.ring(3, 4), { milliseconds: Number(milliseconds) });
const isAdvised = Object.getPrototypeOf(till) !== till.constructor.prototype;
report({ proof: `${till.ring(3, 4)} ${isAdvised ? 'advised' : 'plain'}`, time });
await context.close();
