// The monitor's day in the real window, with the demo's server switched off until the end.

import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { By, Key } from 'selenium-webdriver';
import { expect, test } from 'vitest';
import { become, openDemo } from './harness/demo';
import type { Window } from './harness/window';

const SUBJECT = 'DEMO-A-004';
const SCREENING = 'Inclusion and exclusion criteria, Baseline';

async function review(window: Window, tab: string) {
  await window.click('Review', 'nav button');
  await window.click(tab, '[role=tab]');
}

async function openScreening(window: Window) {
  await window.openSubject(SUBJECT);
  await window.click(SCREENING);
  await window.sees('This form');
}

async function offlineAs(window: Window, role: string) {
  await become(window, role);
  await window.click('Sync', 'nav button');
  await window.sees('Switch the server on');
}

/** Finishes a dialog that saves a file, and gives the file's path. */
async function save(window: Window, folder: string): Promise<string> {
  await window.fill({ Folder: folder });
  await window.click('Make it');
  await window.sees('It is saved as', 'dialog');
  const path = /saved as (\S+)/.exec(await window.text('dialog'))?.[1] ?? '';
  await window.click('Done');
  return path;
}

const textOf = (pdf: string) =>
  execFileSync('pdftotext', ['-raw', pdf, '-'], { encoding: 'utf8' }).replace(/\s+/g, ' ');

test('offline, a value is verified, queried, corrected, verified again, signed and locked, and the centre then sees the same', async () => {
  const { laptop, window } = await openDemo();
  await become(window, 'Monitor');
  await window.click('Sync', 'nav button');
  await window.click('Switch the server off');
  await review(window, 'Verify');
  await window.sees('Changed since verified');
  await window.choose('Subject', SUBJECT);
  await window.sees(SUBJECT, '[data-current]');
  await window.sees('Age', '[data-current]');

  // One key a value, typed ahead of the replies.
  await window.press('v', 'v', 'v', 'v', 'u');
  await window.sees('3 of', '[data-tally]');
  await window.press(Key.ARROW_UP, Key.ARROW_UP, Key.ARROW_UP, 'q');
  await window.sees('Age', 'dialog');
  await window.press('The chart says 52.');
  await window.inspect('raise-query');
  await window.press(Key.ENTER);
  await window.sees('Queried', '[role=listbox]');

  await offlineAs(window, 'Coordinator');
  await window.click('Today', 'nav button');
  await window.click('Answer a query: Age', '.task');
  await window.sees('The chart says 52.', '[data-field=age]');
  await window.isAt('age');
  await window.focus('age');
  await window.press('52', Key.ENTER);
  await window.click('Corrected from the source record');
  await window.sees('No longer verified. Changed by Demo coordinator', '[data-field=age]');
  await window.sees('Verified', '[data-field=sex]');
  await window.inspect('query-in-form');
  await window.click('Answer…', '[data-field=age] button');
  await window.press('Corrected.', Key.ENTER);
  await window.sees('Query answered', '[data-field=age]');

  await offlineAs(window, 'Monitor');
  await review(window, 'Verify');
  await window.choose('Subject', SUBJECT);
  await window.sees('52 years', '[data-current]');
  await window.press('v');
  await window.sees('1 of', '[data-tally]');
  await window.click('Queries', '[role=tab]');
  await window.click('Age', 'tbody button');
  await window.sees('Changed since it was queried', 'dialog');
  await window.inspect('query');
  await window.click('Close the query');

  await offlineAs(window, 'Investigator');
  await window.openSubject(SUBJECT);
  await window.click('Casebook');
  await window.click('Sign…');
  await window.fill({ 'User name': 'investigator', Password: 'mistyped' });
  await window.press(Key.ENTER);
  await window.sees('Nothing was signed', 'dialog');
  await window.inspect('sign');
  await window.fill({ Password: 'demo-investigator-password' });
  await window.press(Key.ENTER);
  await window.sees('Signed by Demo investigator', 'main');

  await offlineAs(window, 'Monitor');
  await review(window, 'Progress and locks');
  await window.click(`Freeze or lock: ${SUBJECT}`);
  await window.sees('values are not verified', 'dialog');
  await window.click('Lock');
  await window.sees('locking needs a reason', 'dialog');
  await window.fill({ Reason: 'For the interim analysis' });
  await window.inspect('lock');
  await window.click('Lock');
  await window.sees('Locked', 'tbody');
  await window.click('Print and archive', '[role=tab]');
  await window.click('Make the report');
  await window.fill({ 'Your own findings': 'The binder is in order.' });
  await window.inspect('visit-report');
  expect(textOf(await save(window, laptop.folder))).toMatch(
    /Values verified on the day 3 .*binder is in order.*chart says 52/,
  );

  await offlineAs(window, 'Coordinator');
  await openScreening(window);
  await window.sees('This subject is locked, so it cannot be changed');
  expect(await window.driver.findElements(By.css('[data-field] input'))).toEqual([]);
  await window.inspect('locked-form');
  await window.click('Sync', 'nav button');
  await window.click('Switch the server on');
  await window.sees('Everything has been sent');

  await become(window, 'Data manager');
  await window.openSubject(SUBJECT);
  await window.sees('Signed by Demo investigator', 'main');
  await window.sees('Locked', '.banner');
  await window.inspect('signed-and-locked');
  await window.click(SCREENING);
  for (const said of ['52', 'Verified', 'A closed query']) await window.sees(said, '[data-field=age]');
});

test('a document is attached, seen beside its form, blacked out and released, and the archive is made and checked', async () => {
  const { laptop, window } = await openDemo();
  await become(window, 'Coordinator');
  await openScreening(window);
  await window.click('This form');
  await window.click('Make a PDF');
  await window.click('With names and calendar dates');
  await window.inspect('print');
  const pdf = await save(window, laptop.folder);
  expect(textOf(pdf)).toContain('Confidential');

  await window.click('This form');
  await window.click('Attach a document');
  await window.fill({ File: join(laptop.data, 'none.pdf') });
  await window.click('Attach it');
  await window.sees('none.pdf cannot be used', 'dialog');
  await window.fill({ File: pdf });
  await window.click('Attach it');
  await window.click('Done');
  await window.click('Next page');
  await window.click('Previous page');
  await window.sees('Black out and release', '.pane');
  const alt = () =>
    window.driver.executeScript('const it = document.querySelector(".pane img"); return it.naturalWidth && it.alt');
  await expect.poll(alt).toContain('Page 1');
  await window.inspect('document');

  await window.click('Black out and release');
  const sheet = await window.driver.findElement(By.css('dialog .frame'));
  await window.driver
    .actions()
    .move({ origin: sheet, x: -110, y: -95 })
    .press()
    .move({ origin: sheet, x: 120, y: -40 })
    .release()
    .perform();
  await window.click('Add a box');
  await window.press(Key.ARROW_DOWN, Key.ARROW_RIGHT);
  await window.sees('2 boxes', 'dialog');
  await window.fill({ 'What it is': 'Screening, first page' });
  await window.click('Nothing left on it');
  await window.inspect('black-out');
  await window.click('Release it');
  await window.sees('Released to the centre', '.pane');
  await expect.poll(alt).toContain('Screening, first page');
  await window.inspect('released');

  await review(window, 'Print and archive');
  await window.click('Make the archive');
  const archive = await save(window, laptop.folder);
  await window.click('Check an archive');
  await window.fill({ Folder: archive });
  await window.click('Check it');
  await window.sees('The archive is whole', 'dialog');
  await window.click('Done');
  await window.click('Audit trail', '[role=tab]');
  await window.choose('Kind', 'Exports');
  await window.sees('With names and dates', 'tbody');

  await become(window, 'Investigator');
  await window.administer('Delegation log');
  await window.click('Duties of Demo coordinator');
  await window.click('Withdraw', 'label');
  await window.click('Judge eligibility');
  await window.click('Withdraw these');
  await become(window, 'Coordinator');
  await openScreening(window);
  await window.sees('has not been delegated to you');
});
