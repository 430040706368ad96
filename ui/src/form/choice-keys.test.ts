import { expect, test } from 'vitest';
import { withKeys } from './choice-keys';

const keys = (...codes: string[]) =>
  withKeys(codes.map((code) => ({ code, label: code, help: null }))).map(({ key }) => key);

test('a scale is picked by its own points, whatever their order', () => {
  expect(keys('6', '5', 'untestable')).toEqual(['6', '5', 'a']);
});

test('yes and no are picked by their letters', () => {
  expect(keys('yes', 'no')).toEqual(['y', 'n']);
});

test('any other list is numbered, and then lettered', () => {
  expect(keys(...'one two three four five six seven eight nine ten'.split(' ')).join('')).toBe('123456789a');
});
