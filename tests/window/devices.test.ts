// Several real windows and one server: pairing, a conflict, an amendment, a lost laptop, and sync by file.

import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Key } from 'selenium-webdriver';
import { expect, onTestFinished, test } from 'vitest';
import { freePort, Laptop, ROOT, stop } from './harness/laptop';
import { PASSWORD, setUp } from './harness/site';
import type { Window } from './harness/window';

const SUBJECT = '101-A-001';
const SCREENING = 'Inclusion and exclusion criteria, Baseline';

function newLaptop(): Laptop {
  const laptop = new Laptop();
  onTestFinished(() => laptop.putAway());
  return laptop;
}

/** A server, and the centre's window joined to it. */
async function openCentre() {
  const [laptop, port] = [newLaptop(), await freePort()];
  const [server, address, centre] = [await laptop.serve(port), `127.0.0.1:${port}`, await laptop.open()];
  await setUp(centre, 'centre');
  await centre.click('Sync', 'nav button');
  const code = laptop.run('casebook-server', ['invite', '--study', 'hobit', '--centre']).trim();
  await centre.fill({ 'Server address': address, 'Join code': code });
  await centre.click('Join');
  await centre.sees('Last receipt');
  await centre.click('Sites', 'nav button');
  await centre.click('Invite a site');
  await centre.fill({ 'Site code': '101' });
  return { laptop, port, server, address, centre };
}

/** The same, with a site that has joined and shares its names through the server. */
async function openTrial() {
  const trial = await openCentre();
  await trial.centre.click('Make the code');
  const [code, first] = [await trial.centre.code(), await newLaptop().open()];
  await trial.centre.inspect('invitation');
  await trial.centre.click('Done');
  const recoveryKey = await setUp(first, 'site');
  await first.click('Sync', 'nav button');
  await first.fill({ 'Server address': trial.address, 'Join code': code });
  await first.click('Carry names and dates');
  await first.inspect('join');
  await first.click('Join');
  await first.sees('Last receipt');
  await screen(first, { age: '40', record_number: '7741902583', injury_at: '17 mar 2009 0810' });
  return { ...trial, first, recoveryKey };
}

async function screen(window: Window, answers: Record<string, string>) {
  await window.click('Subjects', 'nav button');
  await window.click('Screen a patient');
  await window.answer(answers);
}

async function openScreening(window: Window) {
  await window.openSubject(SUBJECT);
  await window.click(SCREENING);
}

async function pair(first: Window, address: string): Promise<Window> {
  const second = await newLaptop().open();
  await first.administer('Computers');
  await first.click('Pair another computer');
  const code = await first.code();
  await first.inspect('pairing-code');
  await second.inspect('welcome');
  await second.click('Add this computer to a site');
  await second.fill({ 'Server address': address, 'Pairing code': code });
  await second.fill({ 'Name of this computer': 'Chamber laptop', 'User name': 'coordinator' });
  await second.fill({ 'Password for this computer': PASSWORD, again: PASSWORD });
  await second.inspect('pairing-request');
  await second.click('Ask to pair');
  await first.sees('asks to be paired');
  expect(await first.code()).toBe(await second.code());
  await first.inspect('pairing-admit');
  await second.inspect('pairing-compare');
  await first.click('The codes match');
  await first.click('Done');
  await second.sees('Sync', 'nav');
  return second;
}

/** Does what a dialog of files asks, and gives the path that its answer ends with. */
async function withFile(window: Window, opener: string, boxes: Record<string, string>, submit: string) {
  await window.click(opener);
  await window.fill(boxes);
  await window.click(submit);
  await window.sees('Done', 'dialog');
  const said = await window.text('dialog');
  await window.click('Done');
  return { said, path: /\S+\.casebook/.exec(said)?.[0] ?? '' };
}

test('two windows each edit a field while offline, and the conflict is resolved in one', async () => {
  const { laptop, port, server, address, first } = await openTrial();
  const second = await pair(first, address);
  await openScreening(second);
  await expect
    .poll(() => second.values())
    .toEqual({ age: '40', record_number: '7741902583', injury_at: '17 Mar 2009 08:10' });

  await stop(server);
  await openScreening(first);
  await first.answer({ age: '41', sex: 'Male' });
  await second.answer({ age: '14', sex: 'Male' });
  await second.sees('Not eligible', '.panel');
  await laptop.serve(port);

  await second.sees('Compare', '[data-field=age]');
  expect(await second.text('.panel')).not.toContain('Not eligible');
  await second.focus('age');
  await second.inspect('conflict-in-form');
  await first.click('Today', 'nav button');
  await first.sees('To decide 1');
  const sides = await first.text('[data-conflicts]');
  expect(sides).toMatch(/41 years\s+Test coordinator, on ICU laptop/);
  expect(sides).toMatch(/14 years\s+Test coordinator, on Chamber laptop/);
  await first.inspect('conflict');
  await first.click('Keep this: 41');
  await expect.poll(() => first.text('[data-conflicts]')).toBe('');
  await expect.poll(() => second.values()).toMatchObject({ age: '41', sex: 'Male' });

  await screen(second, { record_number: '7741902583', fio2: '40' });
  await first.openSubject('101-B-001');
  await first.click('Put right');
  await first.click('Merge with another subject');
  await first.choose('The same patient is also', SUBJECT);
  await first.click(`Keep the number ${SUBJECT}`);
  await first.fill({ Reason: 'Screened on both laptops, by Quillfeather' });
  await first.inspect('merge');
  await first.click('Merge them');
  await first.click(SCREENING);
  await expect.poll(() => first.values()).toMatchObject({ age: '41', fio2: '40' });

  const trail = () => laptop.run('casebook-server', ['export', '--format', 'entries']);
  await expect.poll(trail).toContain('Quillfeather');
  await first.openSubject(SUBJECT);
  await first.click('Put right');
  await first.click('Remove an identifier');
  await first.fill({ 'The text to remove': 'quillfeather' });
  await first.click('Find it');
  await first.sees('Remove it from 1 entry');
  await first.inspect('redaction');
  await first.click('Remove it from');
  await expect.poll(trail).not.toContain('Quillfeather');
});

test('the centre publishes an amendment that the site activates, and a lost laptop is revoked and replaced', async () => {
  const { laptop, address, centre, first, recoveryKey } = await openTrial();
  await centre.sees('1 subject');
  await centre.inspect('sites');

  const folder = join(laptop.folder, 'hobit');
  cpSync(join(ROOT, 'forms/hobit'), folder, { recursive: true });
  const edit = (file: string, text: string, replacement: string) =>
    writeFileSync(join(folder, file), readFileSync(join(folder, file), 'utf8').replace(text, replacement));
  edit('study.toml', '\nversion = "1"', '\nversion = "2"');
  edit('study.toml', 'value = "22"', 'value = "20"');
  edit('screening.toml', 'label = "Age"', 'label = "Age on arrival"');
  await centre.administer('Study versions');
  await centre.fill({ 'Study folder': folder });
  await centre.click('Review it');
  await centre.sees(SUBJECT, 'table');
  await centre.fill({ 'A note for the sites': 'Lowers the ICP limit.' });
  await centre.click('Publish version 2');
  await first.click('Today', 'nav button');
  await first.click('Open Study versions');
  await first.sees('Lowers the ICP limit.');
  await first.inspect('versions');
  await first.click('Review version 2');
  await first.sees('1 answer', 'table');
  await first.fill({ 'This site’s approval': 'By the ethics board' });
  await first.inspect('amendment');
  await first.click('Activate version 2');
  await first.sees('By the ethics board', 'table');
  await openScreening(first);
  await first.sees('Age on arrival');

  await first.administer('Backups');
  await withFile(first, 'Choose a folder', { Folder: laptop.folder }, 'Use this folder');
  await first.click('Back up now');
  await first.sees(join(laptop.folder, 'hobit-101-backup'), 'table');
  await first.inspect('backups');
  const backup = /\S+\.casebook/.exec(await first.text('table'))?.[0] ?? '';
  const restored = await newLaptop().open();
  await restored.click('Restore a site');
  await restored.fill({ 'Backup file': backup, 'Name of this computer': 'Spare laptop' });
  await restored.fill({ 'User name': 'coordinator', Password: PASSWORD });
  await restored.inspect('restore');
  await restored.click('Restore the backup');
  await openScreening(restored);
  await expect.poll(() => restored.values()).toMatchObject({ record_number: '7741902583' });

  await restored.administer('Computers');
  await restored.click('Revoke ICU laptop');
  await restored.click('Lost');
  await restored.sees('Revoked', 'table');
  await restored.inspect('computers');
  await first.click('Sync', 'nav button');
  await first.sees('has been revoked');
  await first.inspect('revoked');
  await first.click('Readmit');
  await first.fill({ 'recovery key': recoveryKey });
  await first.click('Readmit it');
  await first.sees('Everything has been sent');

  await first.lock();
  await first.inspect('sign-in');
  await first.click('Restore');
  await first.click('From the server');
  await first.fill({ 'Server address': address, 'Recovery key': recoveryKey, 'Name of this computer': 'New laptop' });
  await first.fill({ 'User name': 'coordinator', 'New password': PASSWORD, again: PASSWORD });
  await first.inspect('rebuild');
  await first.click('Rebuild the site');
  await first.sees('Anything entered on “Spare laptop” after');
  await first.inspect('rebuilt');
  await openScreening(first);
  await expect.poll(() => first.values()).toMatchObject({ record_number: '7741902583' });
});

test('a site with no connection joins and syncs by file', async () => {
  const { laptop, centre } = await openCentre();
  await centre.fill({ 'Folder for an invitation file': laptop.folder });
  await centre.click('Make the code');
  await centre.sees('.casebook', 'dialog');
  const invitation = /\S+\.casebook/.exec(await centre.text('dialog'))?.[0] ?? '';
  await centre.press(Key.ESCAPE);
  const site = await newLaptop().open();
  await setUp(site, 'site');
  await screen(site, { age: '40' });
  await site.click('Sync', 'nav button');
  await withFile(site, 'Open a file', { File: invitation }, 'Open it');
  const made = await withFile(site, 'Make a sync file', { Folder: laptop.folder }, 'Make it');
  await site.inspect('by-file');
  await centre.click('Sync', 'nav button');
  const answer = await withFile(centre, 'Open a file', { File: made.path }, 'Open it');
  expect((await withFile(site, 'Open a file', { File: answer.path }, 'Open it')).said).toContain('receipt is in');
  await site.sees('Nothing is waiting');
  await site.click('Network');
  await site.inspect('network');
  await openScreening(centre);
  await centre.sees('40', '[data-field=age]');
  await centre.inspect('central-form');
});
