import { Component, EventListener, PreDestroy } from 'roastery';
import type { Sale } from './repositories.js';

export class Sold {
  constructor(readonly sale: Sale) {}
}

@Component()
export class Barista {
  #cups = 0;

  @EventListener()
  brew({ sale }: Sold): void {
    this.#cups += sale.cups;
    console.log(`  barista: ${sale.cups} ${sale.drink} for ${sale.customer}`);
  }

  @PreDestroy()
  cleanUp(): void {
    console.log(`\n  barista: closing after ${this.#cups} cups`);
  }
}
