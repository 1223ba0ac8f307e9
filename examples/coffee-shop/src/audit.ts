import { AfterThrowing, Aspect, Component, type JoinPoint } from 'roastery';
import type { OrderRefused } from './orders.js';

@Aspect()
@Component()
export class Audit {
  @AfterThrowing('execution(* orders.Orders.*(..))')
  refused(point: JoinPoint, error: OrderRefused): void {
    console.log(`  audit: ${point.beanName}.${point.method} said "${error.message}"`);
  }
}
