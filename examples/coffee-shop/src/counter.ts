import { type ApplicationEventPublisher, Controller } from 'roastery';
import { ExceptionHandler, GetMapping, type PathVariable, PostMapping, type RequestBody } from 'roastery/web';
import { Sold } from './barista.js';
import type { Menu } from './menu.js';
import type { Order, OrderRefused, Orders } from './orders.js';
import type { Sale } from './repositories.js';

@Controller()
export class Counter {
  constructor(
    private readonly menu: Menu,
    private readonly orders: Orders,
    private readonly events: ApplicationEventPublisher,
  ) {}

  @GetMapping('/menu')
  prices(): Promise<Record<string, number>> {
    return this.menu.prices();
  }

  @PostMapping('/orders')
  async order(order: RequestBody<Order>): Promise<Sale> {
    const sale = await this.orders.place(order);
    await this.events.publishEvent(new Sold(sale));
    return sale;
  }

  @GetMapping('/orders/:customer')
  history(customer: PathVariable<string>): Promise<Sale[]> {
    return this.orders.of(customer);
  }

  @ExceptionHandler(409)
  refuse(error: OrderRefused): { sorry: string } {
    return { sorry: error.message };
  }
}
