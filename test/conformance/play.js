// Plays a case's steps on roastery, and returns what was printed. The twin of spring/Recorder.java.
// It imports only 'roastery' and never the case file, so that it can also be the entry of a built application.
import { ContainerError, createContext } from 'roastery';

/**
 * `options` is the case's options.json, `steps` its steps section, and `common` further options for every context.
 * It takes over `console.log` meanwhile, so play one case at a time.
 */
export async function play({ options, steps = '' }, common = {}) {
  const lines = [];
  const errors = [];

  async function attempt(label, step) {
    try {
      const result = await step();
      lines.push(`> ${label} = ${result}`);
    } catch (error) {
      errors.push(error);
      lines.push(`> ${label} ! ${error instanceof ContainerError ? error.code : `thrown ${error?.message}`}`);
    }
  }

  async function create({ parent, ...own }) {
    return createContext({ ...common, ...own, ...(parent && { parent: await create(parent) }) });
  }

  const print = console.log;
  console.log = (line) => lines.push(String(line));
  try {
    let verbs;
    await attempt('refresh', async () => {
      verbs = verbsOf(await create(options));
      return 'ok';
    });
    const script = verbs ? [...steps.split('\n').filter((line) => line.trim()), 'close'] : [];
    for (const step of script) {
      const [verb, ...words] = step.trim().split(/ +/);
      await attempt(step, () => verbs[verb](...words));
    }
  } finally {
    console.log = print;
  }
  return { output: `${lines.join('\n')}\n`, errors };
}

function verbsOf(context) {
  const at = (path) => {
    const [name, ...fields] = path.split('/');
    return fields.reduce((value, field) => value[field], context.getBean(name));
  };
  const done = (method) => async () => {
    await context[method]();
    return 'ok';
  };
  return {
    get: (name, ...args) => show(context.getBean(name, ...args)),
    'get-type': (type) => show(context.getBeanProvider(type).getObject()),
    same: (a, b) => show(at(a) === at(b)),
    call: async (name, method, ...args) => show(await context.getBean(name)[method](...args)),
    names: (type) => show(type ? context.getBeanNamesForType(type) : context.getBeanDefinitionNames()),
    aliases: (name) => show(context.getAliases(name).toSorted()),
    contains: (name) => show([context.containsBean(name), context.containsLocalBean(name)]),
    singleton: (name) => show(context.isSingleton(name)),
    property: (key) => show(context.environment.getProperty(key)),
    message: (code, locale, ...args) => show(context.getMessage(code, args, locale, 'fallback')),
    start: done('start'),
    stop: done('stop'),
    close: done('close'),
  };
}

/** `open` holds the objects that are being shown, to cut cycles. */
function show(value, open = []) {
  if (value === null || value === undefined) return 'null';
  if (typeof value !== 'object') return JSON.stringify(value);
  const name = value.constructor?.name ?? 'Object';
  if (open.includes(value)) return `<cycle ${name}>`;
  const inner = (item) => show(item, [...open, value]);
  if (Array.isArray(value)) return `[${value.map(inner).join(', ')}]`;
  if (value instanceof Set) return `Set[${[...value].map(inner).join(', ')}]`;
  const entries = value instanceof Map ? [...value] : visibleFields(value);
  return `${value instanceof Map ? 'Map' : name}{${entries.map(([key, item]) => `${key}: ${inner(item)}`).join(', ')}}`;
}

function visibleFields(bean) {
  return Object.entries(bean)
    .filter(([key, item]) => item !== null && item !== undefined && typeof item !== 'function' && !key.startsWith('_'))
    .sort(([a], [b]) => (a < b ? -1 : 1));
}
