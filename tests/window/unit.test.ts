// The demo's morning: a dive over a lock and a change of hands, and putting mistakes right.

import { Key } from 'selenium-webdriver';
import { expect, test } from 'vitest';
import { become, openDemo } from './harness/demo';

test('a dive is timed with the buttons, prompts over the lock screen, and is taken over by a colleague', async () => {
  const { window } = await openDemo();
  await become(window, 'Coordinator');
  await window.click('Start treatment 7', '.task');
  await window.answer({ status: 'Given' });
  await window.click('Compression began', '.phase');
  await window.sees('Demo coordinator is attending', '.panel');
  await window.chord(Key.ALT, 'r');
  await window.isAt('1.icp');
  await window.press('16', Key.ENTER);
  await window.sees('Saved', '[data-row="1"]');

  // The reading is put back 20 minutes, with the start of the dive, so that the next is overdue.
  const earlier = new Date(Date.now() - 20 * 60_000).toISOString().replace(/\.\d+/, '');
  await window.answer({ compression_start: earlier, '1.read_at': earlier });
  await window.lock();
  await window.sees('due now');
  const locked = await window.text();
  expect(locked.match(/A treatment is under way/g)).toHaveLength(2);
  expect(locked).not.toMatch(/DEMO-A|Hazel|Aspen|ATA|ompression/);

  await become(window, 'Blinded assessor');
  await window.sees('Day 90');
  expect(await window.text()).not.toMatch(/under way|reading/i);

  await become(window, 'Investigator');
  await window.click('Treatment 7 is under way', '.task');
  await window.click('Take over');
  await window.sees('Demo investigator is attending', '.panel');
  await window.chord(Key.ALT, 'n');
  await window.sees('Saved', '[data-field=pressure_reached]');
  await window.click('Stop early');
  await window.sees('Why it was stopped');
  await window.click('Decompression began', '.phase');
  await window.sees('Saved', '[data-field=decompression_start]');
  await window.click('At the surface', '.phase');
  await window.sees('Saved', '[data-field=surfaced]');
  await expect.poll(() => window.text('.panel')).not.toContain('so far');
});

test('a patient screened twice is pointed out, and subjects, forms, rows and visits can be put right', async () => {
  const { window } = await openDemo();
  await become(window, 'Coordinator');
  await window.find('012 inclusion', 'Time of injury');
  const { age = '', injury_at = '' } = await window.values();
  await window.answer({ alcohol: '0' });
  await window.focus('pao2');
  await window.chord(Key.ALT, 'm');
  await window.sees('Why is there no value?');
  await window.press('1');
  await expect.poll(() => window.values()).toMatchObject({ pao2: 'Not done' });

  await window.click('Today', 'nav button');
  await window.click('Screen a patient');
  await window.answer({ age, sex: 'Male', injury_at });
  await window.sees('may have been screened before, as DEMO-A-012');
  expect(await window.barriers()).toEqual([]);
  await window.click('Schedule');
  await window.click('Put right');
  await window.click('Strike out');
  await window.click('The patient was screened already');
  await window.sees('This subject was struck out');
  await window.click('Restore');
  await window.click('Struck out by mistake');
  await window.sees('Screening', '.banner');

  await window.find('hazel gcs day 2', 'Best motor response');
  await window.click('Strike out');
  await window.click('Entry error');
  await window.click('Start afresh');
  await window.sees('Not started', '.heading');
  expect(await window.values()).toEqual({});
  await window.click('Schedule');
  await window.click('Visit: Day 2');
  await window.click('Mark Day 2 as missed');
  await window.click('Staff were not available');
  await window.sees('Missed', 'thead');
  await window.click('Add unscheduled visit');
  await window.answer({ held_at: 'now' });
  await window.click('Schedule');
  await window.sees('Unscheduled 1', 'thead');
  expect(await window.barriers()).toEqual([]);

  await become(window, 'Blinded assessor');
  await window.click('Day 90', '.task');
  await window.click('Add attempt');
  await window.answer({ '3.at': 'now', '3.who': 'The subject', '3.result': 'Wrong number' });
  await window.sees('Correct the contact sheet', '.panel');
  await window.click('', '[title="Strike out attempt 3"]');
  await window.click('Entry error');
  await window.sees('Attempt 3, struck out');
  await window.click('', '[title="Restore attempt 3"]');
  await window.click('Entry error');
  await window.sees('Wrong number', '.panel');
});
