import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import test from 'ava';
import { chromium } from 'playwright-core';
import { source } from '../components/support.js';
import { CHROMIUM, testWith } from '../support/outside-programs.js';
import { project } from '../support/project.js';
import { application, roastery } from './support.js';

let browser;
test.after.always(() => browser?.close());

/** Opens the page of an application, and fails the test on any error or request. */
async function open(t, files) {
  const root = project(t, files);
  await roastery(root, 'graph', '--scan', 'src', '--out', 'beans.html');
  browser ??= await chromium.launch({ executablePath: CHROMIUM.location });
  const page = await browser.newPage({ viewport: { width: 1400, height: 800 } });
  const problems = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => problems.push(message.text()));
  page.on('request', (request) => request.url().startsWith('file:') || problems.push(request.url()));
  await page.goto(pathToFileURL(join(root, 'beans.html')).href);
  return { page, problems };
}

const titles = (page, selector) => page.locator(`${selector} .name`).allTextContents();
const heading = (page, text) => page.locator('main h2', { hasText: text }).waitFor();

/** 50 folders of 100 services, each needing the one before it and one of the folder below. */
function largeApplication() {
  const files = {};
  for (let folder = 0; folder < 50; folder++) {
    const classes = Array.from({ length: 100 }, (_, index) => {
      const id = folder * 100 + index;
      const needs = [index > 0 && `a: S${id - 1}`, folder > 0 && `b: below.S${id - 100}`, id === 2520 && 'c: Date'];
      return `@Service() export class S${id} { constructor(${needs.filter(Boolean).join(', ')}) {} }`;
    });
    const imports = folder > 0 ? `import type * as below from '../p${folder - 1}/index.js';` : '';
    files[`src/p${folder}/index.ts`] = source(`${imports}\n${classes.join('\n')}`);
  }
  return files;
}

testWith(CHROMIUM, '5,000 beans open folded, and are reached by unfolding, by search and by their links', async (t) => {
  const { page, problems } = await open(t, largeApplication());
  t.is(await page.locator('.box.package').count(), 50);
  t.true((await page.locator('*').count()) < 2000);
  t.deepEqual(await titles(page, '.box.fault'), ['✖ src/p25']);

  await page.locator('.box.fault').click();
  await heading(page, 'Package src/p25');
  t.is(await page.locator('.box.bean').count(), 100);
  t.deepEqual((await titles(page, '.box.package')).sort(), ['src/p24', 'src/p26']);

  await page.getByRole('searchbox').fill('S2520');
  t.is(await page.getByRole('status').textContent(), '1 bean');
  await page.keyboard.press('Enter');
  await heading(page, 'Around s2520');
  t.regex(await page.locator('aside pre').textContent(), /^NO_SUCH_BEAN: No bean of type Date/);

  await page.getByRole('link', { name: '1', exact: true }).click();
  await page.locator('[aria-current=true]', { hasText: '1' }).waitFor();
  t.deepEqual((await titles(page, '.box')).sort(), ['s2420', 's2519', 's2521', 's2620', '✖ s2520']);

  await page.locator('aside a', { hasText: 's2620' }).click();
  await heading(page, 'Around s2620');
  await page.goBack();
  await heading(page, 'Around s2520');
  t.deepEqual(problems, []);
});

testWith(CHROMIUM, 'cycles are marked, and names stay text', async (t) => {
  const odd = '</script><img src=x> & #depth=1';
  const { page, problems } = await open(
    t,
    application(`@Service('${odd}') export class Hen { @Autowired() egg!: Egg; }
      @Service('__proto__') export class Egg { @Autowired() hen!: Hen; }
      @Service() export class Farm { constructor(hen: Hen) {} }`),
  );
  t.deepEqual([await page.locator('.box.cycle').count(), await page.locator('.arrow.cycle').count()], [2, 2]);

  await page.locator('aside a', { hasText: 'A cycle of 2 beans' }).click();
  await heading(page, 'A cycle of 2 beans');
  await page.locator('nav a', { hasText: 'img' }).click();
  await heading(page, 'Around');
  t.is(await page.locator('aside h2').textContent(), odd);
  t.is(await page.locator('img').count(), 0);
  t.deepEqual(problems, []);
});
