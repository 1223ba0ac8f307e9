import type { ApplicationChecker, CheckedApplication } from 'roastery';
import { type Conversions, converterTest } from './conversions.js';
import { declaredHandlersOf } from './exception-handlers.js';
import { isAdvice, isController, routesOf, unservedAmong } from './routes.js';
import { Vocabulary } from './vocabulary.js';

/** The plugin's prefix is given in code, so a check must be told of one that has variables. */
const PREFIX = 'check.web.prefix';

/** Reads the controllers as the plugin does, with no server. */
export class ControllerChecker implements ApplicationChecker {
  check(application: CheckedApplication): void {
    const { beans, types, environment } = application;
    const vocabulary = new Vocabulary(types);
    // Only a request converts or loads anything.
    const conversions = { hasConverter: converterTest([application]) } as Conversions;
    const prefix = environment.getProperty(PREFIX) ?? '';
    routesOf(beans, { conversions, vocabulary, prefix, faults: application, classes: new Set() });
    for (const fault of unservedAmong(beans, vocabulary)) application.report(fault);
    for (const bean of beans) {
      if (isController(bean, vocabulary) || isAdvice(bean, vocabulary))
        declaredHandlersOf(bean, vocabulary, application);
    }
  }
}
