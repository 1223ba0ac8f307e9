export interface Pricing {
  total(cents: number, cups: number): number;
}

export class ListPrices implements Pricing {
  total(cents: number, cups: number): number {
    return cents * cups;
  }
}

export class Discount implements Pricing {
  constructor(private readonly percent: number) {}

  total(cents: number, cups: number): number {
    return Math.round(cents * cups * (1 - this.percent / 100));
  }
}
