// Usage, in the folder of a shape: node --import roastery/register contender.js SHAPE MILLISECONDS
import { pathToFileURL } from 'node:url';
import * as roastery from 'roastery';
import { lastResults, nanosecondsPerCall, report } from '../frame/contender.js';
import { SHAPES } from './shapes.js';

const [name, milliseconds] = process.argv.slice(2);
const { options, operation = (context) => () => context.getBean('checkout'), isRight = () => true } = SHAPES[name];
const shop = await import(pathToFileURL('src/shop.ts'));
const context = await roastery.createContext({ scan: ['src'], ...options });

const time = await nanosecondsPerCall(await operation(context, shop, roastery), { milliseconds: Number(milliseconds) });
const [one, other] = lastResults();
const isFresh = one !== other && one.pricing.clock !== other.pricing.clock;
const isWired = one.total() === 1 && one.billing.ledger.settings === other.pricing.clock.settings;
report({ proof: isFresh && isWired && isRight(one, context), time });
