// The demo, and a walk through each of its screens.

import { Key } from 'selenium-webdriver';
import { onTestFinished } from 'vitest';
import { Laptop } from './laptop';
import type { Window } from './window';

/** Opens the app for the first time, and makes the demo with one click. */
export async function openDemo(): Promise<{ laptop: Laptop; window: Window }> {
  const laptop = new Laptop();
  onTestFinished(() => laptop.putAway());
  const window = await laptop.open();
  await window.click('Try the demo');
  await window.sees('Choose who to be');
  return { laptop, window };
}

export async function become(window: Window, role: string): Promise<void> {
  if (await window.text('nav')) await window.lock();
  await window.click(role);
  await window.sees('Sync', 'nav');
}

/** Opens the subject whose row in the list holds this text. */
async function pick(window: Window, text: string) {
  await window.click('Subjects', 'nav button');
  await window.click(text, 'tbody td');
  await window.sees('Day 180', 'thead');
}

/** Calls `look` on each screen, starting and ending at the choice of role. */
export async function tour(window: Window, look: (name: string) => Promise<void>): Promise<void> {
  await look('roles');
  await become(window, 'Coordinator');
  await window.sees('DEMO-A-012');
  await look('subjects');
  await window.click('Screening log', 'nav button');
  await window.sees('Not met');
  await look('screening-log');
  await window.click('Sync', 'nav button');
  await window.click('Switch the server off');
  await window.openSubject('DEMO-A-012');
  await window.click('Screening, Baseline');
  await window.answer({ marshall: 'III:' });
  await window.chord(Key.ALT, 'h');
  await window.sees('Demo coordinator', '[role=dialog], dialog');
  await look('history');
  await window.press(Key.ESCAPE);
  await window.answer({ pao2: '22,7 kPa' });
  await look('screening');
  await pick(window, '2.5 ATA');
  await look('subject');
  await window.click('Enrolment and contact sheet, Baseline');
  await window.sees('Given name');
  await look('form');
  await window.click('Subjects', 'nav button');
  await window.click('Treatment 3', 'tbody button');
  await window.sees('Reading now', '.panel');
  await window.focus('pressure');
  await look('dive');
  await window.click('Subjects', 'nav button');
  await window.click('Seizure', 'tbody button');
  await window.answer({ narrative: 'A generalised seizure, which stopped after lorazepam. Mr Synthetic is stable.' });
  await window.focus('grade');
  await look('adverse-event');
  await window.click('Sync', 'nav button');
  await window.sees('lorazepam');
  await look('sync');
  await become(window, 'Blinded assessor');
  await window.click('Subjects', 'nav button');
  await window.sees('DEMO-A-001');
  await look('assessor');
  await window.click('Day 90', 'tbody button');
  await window.answer({
    interviewed_on: 't',
    dead: 'No',
    q1: 'Yes',
    q2a: 'No',
    q5a: 'No',
    q5b: 'Fewer hours',
    q5c: 'Yes',
  });
  await look('gose');
  await become(window, 'Site administrator');
  await window.click('Administration', 'nav button');
  await window.sees('Demo monitor');
  await look('administration');
  await window.lock();
}
