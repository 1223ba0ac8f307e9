// What a context loads once it is known to have tasks.

export { checkTasks } from './check.js';
export { ContextTasks } from './context-tasks.js';
