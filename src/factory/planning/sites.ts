import { shortName } from '../../model/type-text.js';
import type { BeanIndex } from '../resolution/bean-index.js';
import { describePoint, type InjectionPoint } from '../resolution/injection-point.js';
import type { Sheet } from './sheet.js';

/** One injection point. Without a sheet, it is one of the plan of whichever bean is being made. */
export interface Question {
  readonly sheet: Sheet | undefined;
  readonly number: number;
}

/** Where a bean takes a value: an injection point, or words such as "property 'till'". */
export type Site = Question | string | undefined;

export function pointOfSite(beans: BeanIndex, site: Site, own?: Sheet): InjectionPoint | undefined {
  return typeof site === 'object' ? (site.sheet ?? own!).pointAt(beans, site.number) : undefined;
}

export function describeSite(beans: BeanIndex, site: Site, own?: Sheet): string | undefined {
  return typeof site === 'object' ? describePoint(pointOfSite(beans, site, own)!) : site;
}

export function describeNeed(beans: BeanIndex, site: Site, bean: string | undefined, own?: Sheet): string | undefined {
  const where = describeSite(beans, site, own);
  if (bean !== undefined) return `${where ?? ''} needs '${bean}'`.trimStart();
  return typeof site === 'object'
    ? `${where} needs a ${shortName(pointOfSite(beans, site, own)!.type) ?? 'bean of that type'}`
    : where;
}
