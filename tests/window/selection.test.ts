// On Linux, whatever was last selected can be pasted with the middle button, in any window.

import { expect, onTestFinished, test } from 'vitest';
import { Laptop } from './harness/laptop';
import { haveSite, PASSWORD } from './harness/site';

test('a value that the cursor last selected cannot be pasted once the window has locked', async () => {
  const laptop = new Laptop();
  onTestFinished(() => laptop.putAway());
  const key = { record: { form: 'screening', visit: 'baseline' }, field: 'age' };
  const subject = '101-A-001';
  haveSite(laptop, 'hobit', [{ command: 'create_subject' }, { command: 'set_value', subject, key, value: '47' }]);
  const window = await laptop.open();
  await window.signIn('coordinator', PASSWORD);
  await window.openSubject(subject);
  await window.click('Inclusion and exclusion criteria, Baseline');
  await window.focus('age');
  await window.driver.executeScript('document.activeElement.select()');
  await expect.poll(() => laptop.selection).toBe('47');
  await window.lock();
  await expect.poll(() => laptop.selection).toBe(' ');
});
