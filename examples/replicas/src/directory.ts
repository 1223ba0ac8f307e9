import { Component } from 'roastery';

/** Says who the tenants are. A real one would ask a database that all the replicas share. */
@Component()
export class Directory {
  propertiesOf(id: string): Record<string, unknown> | undefined {
    const number = /^cafe-(\d{1,3})$/.exec(id)?.[1];
    return number === undefined ? undefined : { 'cafe.name': id, 'cafe.price': 200 + Number(number) };
  }
}
