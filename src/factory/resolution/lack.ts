import type { Lack } from '../../errors/lookup.js';
import type { Declaration } from '../../model/declaration.js';
import { isSubtype } from '../../model/hierarchy.js';
import { isPrimitive } from '../../model/surfaces.js';
import type { Type } from '../../model/types.js';
import { isInstalled } from '../../scan/file-kinds.js';
import type { BeanIndex } from './bean-index.js';

/** The likely reason why there is no bean of a type, for the fix of the error. */
export function diagnoseLack(beans: BeanIndex, type: Type): Lack | undefined {
  if ((type.kind === 'union' ? type.members : [type]).every(isPrimitive)) return { is: 'setting' };
  const wanted = type.kind === 'named' ? type.declaration : undefined;
  const isOfOthers = wanted?.location === undefined || isInstalled(wanted.location.file);
  if (isOfOthers || wanted.kind === 'alias') return { is: 'made by a method' };

  const isMeant = (it: Declaration): boolean => it.kind === 'class' && !it.abstract && isSubtype(it, wanted);
  const scanned = beans.types.sources.scannedClasses?.() ?? [];
  const meant = [...new Set([wanted, ...scanned])].filter(isMeant);
  const classes = meant.filter((it) => it.annotations.length === 0 || !scanned.includes(it));
  if (classes.length === 0) return undefined;
  const notes = classes.map((it) => ({
    name: it.name,
    location: it.location!,
    isMarked: it.annotations.length > 0,
    isScanned: scanned.includes(it),
  }));
  return { is: 'not a bean', classes: notes };
}
