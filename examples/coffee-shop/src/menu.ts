import { Service } from 'roastery';
import { Cacheable } from 'roastery/caching';
import type { Pricing } from './pricing.js';
import type { Drinks } from './repositories.js';

@Service()
export class Menu {
  constructor(
    private readonly drinks: Drinks,
    private readonly pricing: Pricing,
  ) {}

  @Cacheable('menu')
  async prices(): Promise<Record<string, number>> {
    console.log('  menu: reading the database');
    const drinks = await this.drinks.findAll();
    return Object.fromEntries(drinks.map(({ name, cents }) => [name, this.pricing.total(cents, 1)]));
  }
}
