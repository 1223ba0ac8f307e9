import { Service, type Value } from 'roastery';

export interface Quote {
  cafe: string;
  cents: number;
}

@Service()
export class Quotes {
  constructor(
    private readonly cafe: Value<string, '${cafe.name}'>,
    private readonly price: Value<number, '${cafe.price}'>,
  ) {}

  quote(cups: number): Quote {
    return { cafe: this.cafe, cents: cups * this.price };
  }
}
