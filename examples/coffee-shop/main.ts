import Fastify from 'fastify';
import { createContext } from 'roastery';
import { controllers } from 'roastery/web';
import { visit } from './visit.js';

const context = await createContext({ root: import.meta.dirname, scan: ['src'] });
const server = Fastify();
try {
  await server.register(controllers, { context });
  await visit(await server.listen({ host: '127.0.0.1', port: 0 }));
} finally {
  await server.close();
  await context.close();
}
