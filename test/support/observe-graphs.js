// Runs the applications of `mixed-graphs.js` in every way that must make no difference, and prints what happened as JSON.
// Usage: node observe-graphs.js <root> <failing call of the first application> <of the second> ...
import { createContext, loadBlueprint } from 'roastery';

/** More than it takes to have a bean, and the start of a blueprint's context, compiled. */
const REQUESTS = 40;
const CONTEXTS = 24;

const [root, ...failingCalls] = process.argv.slice(2);
const logger = { debug() {}, info() {}, warn() {}, error() {} };
let events = [];
let failAt = -1;

globalThis.say = (event) => {
  if (events.push(event) - 1 === failAt) throw new Error('boom');
};

/** What the application says during the work, and how the work ends. */
async function observe(work, failingCall = -1) {
  [events, failAt] = [[], failingCall];
  try {
    return { outcome: await work(), events };
  } catch (error) {
    return { error: { code: error.code, path: error.path, message: error.message }, events };
  } finally {
    [events, failAt] = [[], -1];
  }
}

/** A scope whose beans last as long as their context. */
globalThis.shiftScope = () => {
  const beans = new Map();
  return {
    get: (name, create) => beans.get(name) ?? beans.set(name, create()).get(name),
    remove: (name) => beans.delete(name),
    registerDestructionCallback() {},
  };
};

async function describeFirst(context) {
  // A stand-in cannot wait, so a lazy context must have its async singletons by now.
  const names = context.getBeanDefinitionNames().filter((name) => /^b\d/.test(name));
  for (const name of names.sort().reverse()) if (context.isSingleton(name)) await context.getBeanAsync(name);
  return (await context.getBeanAsync('b0')).describe();
}

async function observeApplication(folder, failingCall) {
  const options = (...scan) => ({ root, scan: scan.map((part) => `${folder}/${part}`), logger });
  const settings = (size) => ({ properties: { size } });
  const life = (start, failing) =>
    observe(async () => {
      const context = await start();
      try {
        return await describeFirst(context);
      } finally {
        failAt = -1;
        await context.close();
      }
    }, failing);

  const parent = await createContext({ ...options('parent', '../scopes'), ...settings(1) });
  const own = { parent, ...settings(2) };
  const sources = options('child', '../scopes');
  // What the parent makes only once is out of the way after this.
  await life(() => createContext({ ...sources, ...own }));

  const seen = {
    direct: await life(() => createContext({ ...sources, ...own })),
    directFailing: await life(() => createContext({ ...sources, ...own }), failingCall),
    otherSetting: await life(() => createContext({ ...sources, parent, ...settings(3) })),
    lazy: await life(() => createContext({ ...sources, ...own, lazy: true })),
    idleProcessor: await life(() => createContext({ ...options('child', '../scopes', 'idle'), ...own })),
    contexts: [],
    requests: [],
  };

  const blueprint = await loadBlueprint(sources);
  for (let count = 0; count < CONTEXTS; count++) seen.contexts.push(await life(() => blueprint.createContext(own)));
  seen.hotContextWithOtherSetting = await life(() => blueprint.createContext({ parent, ...settings(3) }));
  seen.hotContextFailing = await life(() => blueprint.createContext(own), failingCall);

  const context = await createContext({ ...sources, ...own });
  let waits = true;
  const request = async () => (waits ? await context.getBeanAsync('b0') : context.getBean('b0')).describe();
  waits = (await observe(request)).events.includes('b0 has waited');
  seen.requestFailing = await observe(request, failingCall);
  for (let count = 0; count < REQUESTS; count++) seen.requests.push(await observe(request));
  seen.hotRequestFailing = await observe(request, failingCall);
  seen.requests.push(await observe(request));
  await context.close();
  await parent.close();
  return seen;
}

const applications = [];
for (const [index, call] of failingCalls.entries())
  applications.push(await observeApplication(`app${index}`, Number(call)));
console.log(JSON.stringify(applications));
