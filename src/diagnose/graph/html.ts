import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { BeanGraph } from './model.js';

/** One page that needs no other file and, by its content security policy, can fetch none. Its source is pages/graph. */
export function toHtml(graph: BeanGraph): string {
  const script = readAsset('main.js');
  const style = readAsset('style.css');
  // With no `<` in it, no name can end the element that holds the data.
  const data = JSON.stringify(graph).replaceAll('<', '\\u003c');
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src ${hash(script)}; style-src ${hash(style)}">
<title>Beans</title>
<style>${style}</style>
</head>
<body>
<noscript>This page draws the graph with JavaScript.</noscript>
<script type="application/json" id="graph">${data}</script>
<script>${script}</script>
</body>
</html>`;
}

function readAsset(name: string): string {
  const manifest = createRequire(import.meta.url).resolve('roastery/package.json');
  return readFileSync(join(dirname(manifest), 'dist/pages/graph', name), 'utf8');
}

function hash(text: string): string {
  return `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
}
