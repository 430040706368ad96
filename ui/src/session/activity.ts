// Tells the app that someone is at the keyboard, which puts off the idle lock.

import { call } from '../api/client';
import { device } from './device.svelte';

const AT_MOST_EVERY_MS = 10_000;
const SIGNS_OF_LIFE = ['keydown', 'pointerdown', 'wheel'] as const;

export function reportActivity(): () => void {
  let reported = -Infinity;
  const report = (event: Event) => {
    if (!event.isTrusted || event.timeStamp - reported < AT_MOST_EVERY_MS) return;
    reported = event.timeStamp;
    call('touch').catch(() => device.refresh());
  };
  const listening = new AbortController();
  for (const sign of SIGNS_OF_LIFE) {
    window.addEventListener(sign, report, { capture: true, passive: true, signal: listening.signal });
  }
  return () => listening.abort();
}
