import { expect, test } from 'vitest';
import { moved } from './cursor';

const SIZE = { row: 3, column: 2 };
const press = (key: string, row: number, column: number, shiftKey = false, runBegan?: number) =>
  moved({ key, shiftKey }, { row, column }, SIZE, runBegan);

test('arrows and Enter stop at the edges', () => {
  expect(press('ArrowUp', 0, 1)).toEqual({ row: 0, column: 1 });
  expect(press('ArrowRight', 1, 1)).toEqual({ row: 1, column: 1 });
  expect(press('Enter', 2, 0)).toEqual({ row: 2, column: 0 });
  expect(press('Enter', 2, 0, true)).toEqual({ row: 1, column: 0 });
});

test('Tab runs on to the next row, and leaves the grid at either end', () => {
  expect(press('Tab', 0, 1)).toEqual({ row: 1, column: 0 });
  expect(press('Tab', 2, 1)).toBeUndefined();
  expect(press('Tab', 0, 0, true)).toBeUndefined();
});

test('Enter after a run of Tabs goes back to where the run began', () => {
  expect(press('Enter', 0, 1, false, 0)).toEqual({ row: 1, column: 0 });
});
