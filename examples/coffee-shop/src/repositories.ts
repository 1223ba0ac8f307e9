import type { CrudRepository } from 'roastery/data';

export interface Drink {
  id: number;
  name: string;
  cents: number;
  cupsLeft: number;
}

export interface Sale {
  id?: number;
  customer: string;
  drink: string;
  cups: number;
  totalCents: number;
}

export interface Drinks extends CrudRepository<Drink, number> {
  findByName(name: string): Promise<Drink | undefined>;

  /** @query update drink set cups_left = cups_left - :cups where name = :name and cups_left >= :cups */
  takeFromStock(name: string, cups: number): Promise<boolean>;
}

export interface Sales extends CrudRepository<Sale, number> {
  findByCustomerOrderByIdDesc(customer: string): Promise<Sale[]>;
}
