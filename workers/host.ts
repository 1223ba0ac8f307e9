import { serveCoordinator } from '../src/host/thread/serve-coordinator.js';

serveCoordinator();
