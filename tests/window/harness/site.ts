// A real site, set up in the window with a coordinator and a blinded assessor.

import { expect } from 'vitest';
import type { Window } from './window';

export const PASSWORD = 'walnut river lantern';

export async function setUpSite(window: Window) {
  const isAccessible = async () => expect(await window.barriers()).toEqual([]);
  await window.sees('Welcome');
  await isAccessible();
  await window.click('Set up a site');
  await window.fill({ 'Site name': 'Test site', 'Name of this computer': 'ICU laptop', 'Site code': '101' });
  await window.fill({ 'Time zone': 'America/Chicago', 'Full name': 'Test coordinator', 'User name': 'coordinator' });
  await window.fill({ Password: PASSWORD, 'Password again': PASSWORD });
  await isAccessible();
  await window.click('Set up the site');
  await window.sees('Keep the recovery key');
  const key = (await window.text('[data-recovery-key]')).replace(/\s/g, '');
  await isAccessible();
  await window.click('I have printed it');
  await window.fill({ 'The last two groups of the key': key.slice(-8) });
  await window.click('Open the site');
  await window.click('Administration', 'nav button');
  await window.click('Add an account');
  await window.fill({
    'Full name': 'Test assessor',
    'User name': 'assessor',
    Password: PASSWORD,
    'Password again': PASSWORD,
  });
  await window.click('Blinded assessor');
  await window.click('Add the account');
  await window.sees('Test assessor', 'table');
}
