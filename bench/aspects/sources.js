const IMPORTS =
  "import { Around, Aspect, Bean, Before, Component, Configuration, type ProceedingJoinPoint } from 'roastery';";

const times = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('\n');

/** Two tills, of which one is advised, and 20 other beans that share its advice. */
export const SHOP = `${IMPORTS}
export class Till {
  #takings = 0;
  ring(price: number, count: number): number {
    this.#takings = (this.#takings + price * count) | 0;
    return price * count;
  }
}
@Configuration()
export class Tills {
  @Bean() advised(): Till { return new Till(); }
  @Bean() unadvised(): Till { return new Till(); }
}
${times(20, (n) => `@Component() export class Other${n} { work(amount: number): number { return amount + ${n}; } }`)}
@Aspect() @Component()
export class PassThrough {
  @Around('bean(advised) || bean(other*)')
  wrap(point: ProceedingJoinPoint): unknown { return point.proceed(); }
}
`;

/** Every kind of designator. Between them they select some 400 of the 5,000 services. */
const POINTCUTS = [
  (n) => `within(*..p${n}..*) && execution(* total0(..))`,
  (n) => `execution(* *..Service${n}.total*(..))`,
  (n) => `bean(service${n}0) || bean(*Repository)`,
  (n) => `execution(public * save${n}*(..))`,
  () => '@annotation(Timed) || @within(Timed)',
];

export const TWENTY_ASPECTS = `${IMPORTS}
export function Timed() { return (): void => {}; }
${times(20, (n) => `@Aspect() @Component() export class Aspect${n} { @Before('${POINTCUTS[n % POINTCUTS.length](n)}') note(): void {} }`)}
`;
