// Makes the README's and the guides' pictures. With CASEBOOK_PICTURES set to a folder, every screen goes there instead.

import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'vitest';
import { openDemo, tour } from './harness/demo';
import { ROOT } from './harness/laptop';

const IN_THE_DOCS = 'today screening subject hourly dive adverse-event assessor worklist gose verify'.split(' ');
const all = process.env.CASEBOOK_PICTURES;

test('pictures of the demo', async () => {
  const folder = all ?? join(ROOT, 'docs/images');
  mkdirSync(folder, { recursive: true });
  const { window } = await openDemo();
  await tour(window, async (name) => {
    if (all || IN_THE_DOCS.includes(name)) await window.picture(join(folder, `${name}.png`));
    if (all) await window.inTheOtherTheme(() => window.picture(join(folder, `${name}-dark.png`)));
  });
});
