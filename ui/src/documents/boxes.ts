// Boxes on a page, in fractions of its width and height.

import type { BlackBox } from '../api/types';

const STEP = 0.01;
const within = (value: number, least = 0, most = 1) => Math.min(Math.max(value, least), most);

export function between(one: [number, number], other: [number, number]): BlackBox {
  const span = (axis: 0 | 1) =>
    [within(Math.min(one[axis], other[axis])), within(Math.max(one[axis], other[axis]))] as const;
  const [[left, right], [top, bottom]] = [span(0), span(1)];
  return { left, top, width: right - left, height: bottom - top };
}

/** Nothing for a key that is not an arrow. */
export function nudged(
  box: BlackBox,
  { key, shiftKey }: Pick<KeyboardEvent, 'key' | 'shiftKey'>,
): BlackBox | undefined {
  const [across, down] = [
    { ArrowLeft: -STEP, ArrowRight: STEP }[key] ?? 0,
    { ArrowUp: -STEP, ArrowDown: STEP }[key] ?? 0,
  ];
  const { left, top, width, height } = box;
  if (across === 0 && down === 0) return undefined;
  return shiftKey
    ? { ...box, width: within(width + across, STEP, 1 - left), height: within(height + down, STEP, 1 - top) }
    : { ...box, left: within(left + across, 0, 1 - width), top: within(top + down, 0, 1 - height) };
}
