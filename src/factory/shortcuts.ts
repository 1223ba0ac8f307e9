import type { BeanKey } from '../model/basics.js';
import type { Arguments, Workshop } from './assembly/workshop.js';
import type { Host, Routine } from './machine/creation.js';
import { type Compiled, type Exit, Run } from './machine/run.js';
import { refuseToWait, start, takeOver } from './machine/scheduler.js';
import { currentCreation } from './machine/thread.js';

type Make = (this: Shortcut, args: Arguments) => unknown;

/** The answer to a look-up that has been made before: a finished singleton, or the way to another bean. */
export class Shortcut extends Run {
  constructor(
    host: Host,
    public value: unknown,
    public make: Make | undefined,
    /** Gives the bean as if there were no shortcut. */
    private readonly general: (args: Arguments) => unknown,
  ) {
    super(host, undefined, undefined);
  }

  get(args: Arguments): unknown {
    return this.make === undefined ? (this.value ?? this.general(args)) : this.make(args);
  }

  override decline(args: unknown): unknown {
    return this.general(args as Arguments);
  }

  override goOn(exit: Exit): unknown {
    return refuseToWait(takeOver(exit));
  }
}

/** For a bean that is made anew each time. It is interpreted until its routine has been compiled. */
export function shortcutToRoutine(
  workshop: Workshop,
  routine: Routine,
  general: (args: Arguments) => unknown,
): Shortcut {
  const maker = workshop.makerOf(routine.subject.entry);
  const isCurrent = (): boolean => workshop.cache === routine.cache;
  function interpret(this: Shortcut, args: Arguments): unknown {
    if (!isCurrent()) return general(args);
    const requester = currentCreation();
    const bean = refuseToWait(start(maker.request(workshop, requester, args, false), requester));
    if (routine.compiled !== undefined && this.make === interpret) {
      const { layout, code } = (this.compiled = routine.compiled as Compiled);
      workshop.dependencies.addAll(layout.needs);
      this.make = workshop.parent === undefined ? code : runUnlessParentChanged;
    }
    return bean;
  }
  function runUnlessParentChanged(this: Shortcut, args: Arguments): unknown {
    return isCurrent() ? this.compiled!.code.call(this, args) : general(args);
  }
  return new Shortcut(workshop, undefined, interpret, general);
}

export const NO_SHORTCUT = new Shortcut(undefined as never, undefined, undefined, () => undefined);

/** The hot path of `getBean`. All of it is dropped whenever the context changes. */
export class Shortcuts {
  readonly byKey = new Map<BeanKey, Shortcut>();
  withArguments: Map<BeanKey, Shortcut> | undefined = undefined;

  for(args: Arguments): Map<BeanKey, Shortcut> {
    return args === undefined ? this.byKey : (this.withArguments ??= new Map());
  }

  clear(): void {
    if (this.byKey.size === 0 && this.withArguments === undefined) return;
    // Providers hold on to these.
    for (const shortcut of [...this.byKey.values(), ...(this.withArguments?.values() ?? [])])
      shortcut.value = shortcut.make = undefined;
    this.byKey.clear();
    this.withArguments = undefined;
  }
}
