// The demo, and how entry behaves in the real window.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { By, Key } from 'selenium-webdriver';
import { expect, test } from 'vitest';
import { become, openDemo, tour } from './harness/demo';

test('axe finds nothing serious on any screen of the demo in either theme, and the page stores nothing', async () => {
  const { window } = await openDemo();
  await tour(window, (screen) => window.inspect(screen));
  expect(await window.driver.executeScript('return localStorage.length + sessionStorage.length')).toBe(0);
});

test('the demo syncs by itself, and entry keeps what is typed', async () => {
  const { window } = await openDemo();
  await become(window, 'Coordinator');
  await window.click('Sync', 'nav button');
  await window.sees('Everything has been sent');
  await window.click('Subjects', 'nav button');
  await window.click('Screen a patient');

  // Keys typed ahead of the replies reach the right fields, the one that branching brings out too.
  await window.focus('age');
  await window.press('34', Key.ENTER, '1', '1', Key.ENTER, '2 nov 2014 0130', Key.ENTER);
  await window.sees('twice', '[data-field=injury_at]');
  await window.click('after the clocks went back', '[data-field=injury_at] button');
  await window.sees('Saved', '[data-field=injury_at]');
  const entered = { age: '34', sex: 'Female', pregnancy: 'Negative', injury_at: '02 Nov 2014 01:30 -06:00' };
  expect(await window.values()).toEqual(entered);

  await window.focus('pao2');
  await window.press('1,2,3', Key.TAB);
  await window.sees('Not saved', '[data-field=pao2]');
  await window.press('4');
  await become(window, 'Coordinator');
  await expect.poll(() => window.values()).toEqual({ ...entered, pao2: '1,2,3', fio2: '4' });

  await window.openSubject('DEMO-A-001');
  await window.click('Inclusion and exclusion criteria, Baseline');
  await window.focus('alcohol');
  await window.press('77', Key.ENTER);
  await window.click('Entry error');
  await window.sees('Saved', '[data-field=alcohol]');
  await window.focus('alcohol');
  await window.chord(Key.ALT, 'h');
  await window.sees('Entry error', '[role=dialog], dialog');
});

test('the window refuses a file that is not CTCAE, and loads NCI’s in one step', async ({ skip }) => {
  const { laptop, window } = await openDemo();
  await become(window, 'Coordinator');
  await window.administer('Settings');
  await window.sees('Starter list');
  const choose = (path: string) => window.driver.findElement(By.css('input[type=file]')).sendKeys(path);
  writeFileSync(join(laptop.folder, 'rota.csv'), 'day,who\nMonday,nights\n');
  await choose(join(laptop.folder, 'rota.csv'));
  await window.sees('rota.csv', 'main [role=alert]');
  const reference = process.env.CASEBOOK_REFERENCE;
  if (!reference) return skip('needs CASEBOOK_REFERENCE');
  await choose(join(reference, 'ctcae/CTCAE_v5.0_2017-11-27.xlsx'));
  await window.sees('837');
});
