// The hourly grid's messages lie over its rows, and must never lie over the cursor.

import { Key } from 'selenium-webdriver';
import { expect, test } from 'vitest';
import { become, openDemo } from './harness/demo';

const CURSOR_IS_SEEN = `
  const { left, top, width, height } = document.activeElement.getBoundingClientRect();
  return document.elementFromPoint(left + width / 2, top + height / 2) === document.activeElement;`;

test('the cell with the cursor stays in sight when its hour has messages, at both sizes', async () => {
  const { window } = await openDemo({ study: 'hobit', subjects: 2 });
  const isSeen = () => expect.poll(() => window.driver.executeScript(CURSOR_IS_SEEN)).toBe(true);
  const downToTheMessages = async () => {
    await window.press(Key.PAGE_UP, ...Array.from({ length: 17 }, () => Key.ARROW_DOWN));
    await window.sees('MAP fell below', '.hours .foot');
    await isSeen();
  };
  await become(window, 'Coordinator');
  await window.find('DEMO-A-001 hourly day 3', 'Hourly monitoring');
  // A click could land on the foot, which lies over the lower rows.
  await window.driver.executeScript(`document.querySelector('[data-row="18"] [data-field=map] input').focus()`);
  await window.press('14', Key.ENTER);
  await window.click('Entry error');
  await window.sees('Saved', '[data-row="18"]');
  await downToTheMessages();
  await window.zoomedIn(downToTheMessages);
});
