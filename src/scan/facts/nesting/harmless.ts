// Most files have too few tokens to do harm however they nest, and adding those up is much quicker than skimming.

import { MAX_NESTING, MAX_SOURCE_DEPTH, SourceCost } from '../../../errors/limits.js';

/** A longer file nearly always adds up to more than the limit. */
const LONGEST_HARMLESS = 32 * 1024;
const ASCII = 128;
/** More than a link costs the parser, since the tree of a harmless file must also fit the stack of raw transfer. */
const LINK_COST = 3;

/** The most that a character can add to the depth, by that character and the one before it. */
const WORST_COST = new Uint8Array(ASCII * ASCII);
setCost('.+-*/%&|^~>', LINK_COST);
setCost('=?:!`', SourceCost.branch);
setCost('([{<', SourceCost.bracket);
// A keyword is known by two letters that are rare elsewhere. `if`, `for` and `while` are counted by their parentheses.
setPairCost('[in] [as] sati[sf]ies typ[eo]f instanc[eo]f v[oi]d d[el]ete', LINK_COST);
setPairCost('[do] [yi]eld n[ew] [aw]ait e[xt]ends ke[yo]f un[iq]ue reado[nl]y i[nf]er name[sp]ace', SourceCost.branch);

const BRACKET_STEP = new Int8Array(ASCII);
for (const character of '([{<') BRACKET_STEP[character.charCodeAt(0)] = 1;
for (const character of ')]}>') BRACKET_STEP[character.charCodeAt(0)] = -1;

/** Comments and strings are counted as code, so nothing can hide a token from this. */
export function isHarmless(text: string): boolean {
  const { length } = text;
  // So short a text is safe, and has no room to open and close too many brackets.
  if (length <= 2 * MAX_NESTING) return true;
  if (length > LONGEST_HARMLESS) return false;
  let cost = 0;
  let brackets = 0;
  let previous = 0;
  for (let index = 0; index < length; index++) {
    const code = Math.min(text.charCodeAt(index), ASCII - 1);
    cost += WORST_COST[code * ASCII + previous]!;
    brackets += BRACKET_STEP[code]!;
    if (brackets > MAX_NESTING / 2) return false;
    previous = code;
  }
  return cost <= MAX_SOURCE_DEPTH;
}

function setCost(characters: string, cost: number): void {
  for (const character of characters) {
    const row = character.charCodeAt(0) * ASCII;
    WORST_COST.fill(cost, row, row + ASCII);
  }
}

function setPairCost(keywords: string, cost: number): void {
  for (const marked of keywords.split('[').slice(1)) {
    WORST_COST[marked.charCodeAt(1) * ASCII + marked.charCodeAt(0)] = cost;
  }
}
