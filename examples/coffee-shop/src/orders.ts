import { Service } from 'roastery';
import { Transactional } from 'roastery/data';
import type { Pricing } from './pricing.js';
import type { Drinks, Sale, Sales } from './repositories.js';

export interface Order {
  customer: string;
  drink: string;
  cups: number;
}

export class OrderRefused extends Error {}

@Service()
export class Orders {
  constructor(
    private readonly drinks: Drinks,
    private readonly sales: Sales,
    private readonly pricing: Pricing,
  ) {}

  @Transactional()
  async place({ customer, drink, cups }: Order): Promise<Sale> {
    if (!Number.isSafeInteger(cups) || cups < 1) throw new OrderRefused('We sell whole cups.');
    const offered = await this.drinks.findByName(drink);
    if (offered === undefined) throw new OrderRefused(`We serve no ${drink}.`);

    const sale = await this.sales.save({ customer, drink, cups, totalCents: this.pricing.total(offered.cents, cups) });
    // Throwing rolls the sale back.
    if (!(await this.drinks.takeFromStock(drink, cups))) throw new OrderRefused(`There is not enough ${drink} left.`);
    return sale;
  }

  of(customer: string): Promise<Sale[]> {
    return this.sales.findByCustomerOrderByIdDesc(customer);
  }
}
