// Gives each choice the key that picks it.

import type { Choice } from '../api/types';

const DIGITS = [...'123456789'];
const LETTERS = [...'abcdefghijklmnopqrstuvwxyz'];

export interface KeyedChoice extends Choice {
  key: string | undefined;
}

/**
 * A scale is picked by its own points, wherever they stand in the list, and yes and no by Y and N. In any other
 * list the choices are numbered, and then lettered.
 */
export function withKeys(choices: Choice[]): KeyedChoice[] {
  const isPoint = (code: string) => /^\d$/.test(code);
  const isYesNo = choices.length === 2 && choices.every(({ code }) => code === 'yes' || code === 'no');
  const free = choices.some(({ code }) => isPoint(code)) ? [...LETTERS] : [...DIGITS, ...LETTERS];
  return choices.map((choice) => ({
    ...choice,
    key: isYesNo || isPoint(choice.code) ? choice.code.charAt(0) : free.shift(),
  }));
}
