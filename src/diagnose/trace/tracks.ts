import type { Needs, Span } from './recording.js';

export interface PlacedSpan extends Span {
  readonly track: number;
  /** Its duration, less that of the spans that are a part of it. */
  selfTime: number;
}

/** The spans that are open on a track, outermost first. */
type Track = PlacedSpan[];

/**
 * A viewer draws the spans of one track as a call stack. So a span goes below the one that it is a part of,
 * and beans that merely run at the same time get tracks of their own.
 */
export function layOut(spans: readonly Span[], needs: Needs): PlacedSpan[] {
  const tracks: Track[] = [];
  return spans.map((span) => {
    for (const open of tracks) while (open.length > 0 && open.at(-1)!.end <= span.start) open.pop();

    let track = tracks.findIndex((open) => open.length > 0 && isPartOf(span, open.at(-1)!, needs));
    if (track < 0) track = tracks.findIndex((open) => isFreeFor(span, open));
    if (track < 0) track = tracks.push([]) - 1;

    const placed = { ...span, track, selfTime: span.end - span.start };
    const parent = tracks[track]!.at(-1);
    if (parent !== undefined) parent.selfTime -= placed.selfTime;
    tracks[track]!.push(placed);
    return placed;
  });
}

function isPartOf(span: Span, outer: Span, needs: Needs): boolean {
  if (span.end > outer.end) return false;
  if (!outer.waited) return true;
  if (outer.kind === 'step' || span.kind === 'step') return false;
  return span.kind === 'bean' ? (needs.get(outer.name)?.has(span.name) ?? false) : span.name === outer.name;
}

function isFreeFor(span: Span, track: Track): boolean {
  const innermost = track.at(-1);
  return innermost === undefined || (innermost.kind === 'step' && span.end <= innermost.end);
}
