// A path through each built-in trial beside HOBIT.

import { Key } from 'selenium-webdriver';
import { expect, test } from 'vitest';
import { become, openDemo } from './harness/demo';

const PATHS = [
  { trial: 'HOPES', who: 'aspen', query: 'hourly 48', form: 'Hourly temperature', result: 'Favourable' },
  { trial: 'POLAR', who: 'alder', query: 'hourly day 2', form: 'Hourly temperatures', result: 'Cooling dose' },
  { trial: 'DEXCON-TBI', who: 'olmo', query: 'diary day 2', form: 'Daily diary', result: 'sliding' },
];

test('each trial’s demo is made in the window, shows its forms and endpoints, and takes a new patient', async () => {
  const { window } = await openDemo();
  for (const { trial, who, query, form, result } of PATHS) {
    await window.click(trial);
    await window.sees('Making the demo');
    await window.sees('Choose who to be');
    await become(window, 'Coordinator');
    await window.sees(trial, 'header');
    await window.sees('Screen a patient');
    await window.inspect(`${trial}-today`);
    await window.find(`${who} ${query}`, form);
    await window.inspect(`${trial}-form`);
    await window.find(`${who} endpoints`, result);
    await window.inspect(`${trial}-endpoints`);
    await window.click('Schedule');
    await window.sees('6 months', 'thead');
    await window.inspect(`${trial}-schedule`);
    await window.chord(Key.ALT, '1');
    await window.click('Screen a patient');
    await window.focus('age');
    await window.press('34', Key.ENTER);
    await window.sees('Saved', '[data-field=age]');
    expect(await window.values()).toEqual({ age: '34' });
    await window.inspect(`${trial}-screening`);
    await window.lock();
  }
});
