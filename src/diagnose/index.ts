// What the commands `check`, `inspect` and `graph` load, once one of them runs.

export { surveyApplication } from '../context/survey.js';
export { around, graphOf } from './graph/build.js';
export { toDot } from './graph/dot.js';
export { toHtml } from './graph/html.js';
export { toMermaid } from './graph/mermaid.js';
export { findBean, inspectBean, summarise } from './inspection.js';
export { withProgress } from './terminal.js';
export { formatBean, formatBeans, formatVerdict } from './text.js';
export { verdictOn } from './verdict.js';
export { counted } from './wording.js';
