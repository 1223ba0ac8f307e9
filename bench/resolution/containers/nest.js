import 'reflect-metadata';
import { Injectable, Module, Scope } from '@nestjs/common';
import { ContextIdFactory, ModulesContainer, NestFactory } from '@nestjs/core';
import { Injector } from '@nestjs/core/injector/injector.js';

/** Request scope only. `asRouter` makes the call that NestJS's router makes, which skips the look-up by type. */
export default async function nest(beans, { asRouter }) {
  for (const { type, needsTypes } of beans) {
    Reflect.defineMetadata('design:paramtypes', needsTypes, type);
    Injectable({ scope: Scope.REQUEST })(type);
  }
  class App {}
  Module({ providers: beans.map(({ type }) => type) })(App);
  const app = await NestFactory.createApplicationContext(App, { logger: false });
  if (!asRouter)
    return ({ type }) =>
      () =>
        app.resolve(type, ContextIdFactory.create());

  const module = [...app.get(ModulesContainer).values()].find(({ metatype }) => metatype === App);
  const injector = new Injector();
  return ({ type }) => {
    const wrapper = module.providers.get(type);
    return () =>
      injector.loadPerContext(wrapper.instance, module, module.providers, ContextIdFactory.create(), wrapper);
  };
}
