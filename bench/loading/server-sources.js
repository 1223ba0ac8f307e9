// The text of the NestJS server's files. Feature `id` builds on feature `id >> 1`, so the features form a tree.
import { reportStatement } from '../frame/contender.js';

export function serverSources(features) {
  const ids = Array.from({ length: features }, (_, id) => id);
  const featureFiles = ids.flatMap((id) => [
    [`src/f${id}/item.entity.ts`, entitySource(id, features)],
    [`src/f${id}/item.dto.ts`, dtoSource(id)],
    [`src/f${id}/item.service.ts`, serviceSource(id)],
    [`src/f${id}/item.controller.ts`, controllerSource(id)],
    [`src/f${id}/index.ts`, moduleSource(id)],
  ]);
  return {
    'src/common/status.ts': STATUS,
    'src/common/index.ts': "export * from './status';\n",
    ...Object.fromEntries(featureFiles),
    'src/main.ts': mainSource(ids),
  };
}

const STATUS = `export enum Status { Open = 'open', Closed = 'closed' }
export type Reference = string;
export interface Page { skip: number }
`;

/** Entities come in pairs that import each other, as the two sides of a relation do. */
function entitySource(id, features) {
  const partner = id ^ 1;
  const hasPartner = partner < features;
  return `import { Column, Entity, ManyToOne, PrimaryGeneratedColumn } from 'typeorm';
import { Reference, Status } from '../common';
${hasPartner ? `import { Item${partner} } from '../f${partner}/item.entity';` : ''}

@Entity()
export class Item${id} {
  @PrimaryGeneratedColumn() id: number;
  @Column() reference: Reference;
  @Column() status: Status;
  ${hasPartner ? `@ManyToOne(() => Item${partner}) partner: Item${partner};` : ''}
}
`;
}

function dtoSource(id) {
  return `import { ApiProperty } from '@nestjs/swagger';
import { Type } from 'class-transformer';
import { IsEnum, IsInt, IsString } from 'class-validator';
import { Status } from '../common';

export class Order${id} {
  @ApiProperty() @IsString() reference: string;
  @ApiProperty() @IsEnum(Status) status: Status;
  @ApiProperty() @Type(() => Number) @IsInt() cups: number = ${id};
}
`;
}

function serviceSource(id) {
  return `import { S3Client } from '@aws-sdk/client-s3';
import { Injectable } from '@nestjs/common';
import { addDays } from 'date-fns';
import Redis from 'ioredis';
import { camelCase } from 'lodash';
import { z } from 'zod';
import { Page } from '../common';
${id > 0 ? `import { Service${id >> 1} } from '../f${id >> 1}';` : ''}

const Reference = z.string().min(1);

@Injectable()
export class Service${id} {
  constructor(${id > 0 ? `private readonly base: Service${id >> 1}` : ''}) {}
  name(text: string): string { return camelCase(Reference.parse(text)) + ${id > 0 ? "this.base.name('x').length" : '0'}; }
  due(page: Page): Date { return addDays(new Date(0), page.skip); }
  clients(): object[] { return [S3Client, Redis]; }
}
`;
}

function controllerSource(id) {
  return `import { Body, Controller, Post, Req } from '@nestjs/common';
import { Request } from 'express';
import { Order${id} } from './item.dto';
import { Service${id} } from './item.service';

@Controller('f${id}')
export class Controller${id} {
  constructor(private readonly service: Service${id}) {}
  @Post() place(@Body() order: Order${id}, @Req() request: Request) { return { name: this.service.name(order.reference), cups: order.cups + 1, method: request.method }; }
}
`;
}

function moduleSource(id) {
  return `import { Module } from '@nestjs/common';
${id > 0 ? `import { Module${id >> 1} } from '../f${id >> 1}';` : ''}
import { Controller${id} } from './item.controller';
import { Service${id} } from './item.service';

export * from './item.entity';
export * from './item.service';

@Module({ imports: [${id > 0 ? `Module${id >> 1}` : ''}], controllers: [Controller${id}], providers: [Service${id}], exports: [Service${id}] })
export class Module${id} {}
`;
}

/** The server is ready once it listens. It then answers one request to itself, for the proof. */
function mainSource(ids) {
  return `import 'reflect-metadata';
import { Module, ValidationPipe } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { getMetadataArgsStorage } from 'typeorm';
${ids.map((id) => `import { Module${id} } from './f${id}';`).join('\n')}

@Module({ imports: [${ids.map((id) => `Module${id}`)}] })
class App {}

async function main() {
  const app = await NestFactory.create(App, { logger: false });
  await app.useGlobalPipes(new ValidationPipe({ transform: true })).listen(0, '127.0.0.1');
  const ready = performance.now();
  const body = JSON.stringify({ reference: 'flat white', status: 'open', cups: '2' });
  const response = await fetch(\`\${await app.getUrl()}/f${ids.at(-1)}\`, { method: 'POST', headers: { 'content-type': 'application/json' }, body });
  const types = getMetadataArgsStorage().columns.slice(0, 3).map(({ options }) => (options.type as Function).name);
  const proof = [response.status, await response.text(), getMetadataArgsStorage().relations.length, types.join()].join(' ');
  ${reportStatement('{ proof, ready }')}
  await app.close();
}

if (require.main === module) void main();
`;
}
