// One route, three ways. Each gives a Fastify instance that is ready to listen.
import Fastify from 'fastify';

class Pricing {
  priceOf(id) {
    return id * 3;
  }
}

export async function fastify({ scenario }) {
  const shared = new Pricing();
  return Fastify().get('/orders/:id', (request) => {
    const id = Number(request.params.id);
    const pricing = scenario === 'scoped' ? new Pricing() : shared;
    return { id, size: request.query.size, price: pricing.priceOf(id) };
  });
}

export async function roastery({ scenario, root }) {
  const { createContext } = await import('roastery');
  const { controllers } = await import('roastery/web');
  const context = await createContext({ root, scan: ['src'], profiles: [scenario] });
  return Fastify().register(controllers, { context });
}

export async function nest({ scenario }) {
  await import('reflect-metadata');
  const { Controller, Get, Inject, Injectable, Module, Param, ParseIntPipe, Query, Scope } =
    await import('@nestjs/common');
  const { NestFactory } = await import('@nestjs/core');
  const { FastifyAdapter } = await import('@nestjs/platform-fastify');

  class Orders {
    constructor(pricing) {
      this.pricing = pricing;
    }

    find(id, size) {
      return { id, size, price: this.pricing.priceOf(id) };
    }
  }
  class Application {}

  // What the compiler would emit for the decorators.
  Injectable({ scope: scenario === 'scoped' ? Scope.REQUEST : Scope.DEFAULT })(Pricing);
  Param('id', ParseIntPipe)(Orders.prototype, 'find', 0);
  Query('size')(Orders.prototype, 'find', 1);
  Get('orders/:id')(Orders.prototype, 'find', Object.getOwnPropertyDescriptor(Orders.prototype, 'find'));
  Inject(Pricing)(Orders, undefined, 0);
  Controller()(Orders);
  Module({ controllers: [Orders], providers: [Pricing] })(Application);

  const application = await NestFactory.create(Application, new FastifyAdapter(), { logger: false });
  await application.init();
  return application.getHttpAdapter().getInstance();
}
