// Messages about something that is no longer on the screen. Good news fades; a problem stays until dismissed.

import { SvelteSet } from 'svelte/reactivity';
import type { Tone } from './tone';

const GOOD_NEWS_MS = 6000;

export const toasts = new SvelteSet<{ tone: Tone; text: string }>();

export function toast(tone: Tone, text: string): void {
  const shown = { tone, text };
  toasts.add(shown);
  if (tone === 'good') setTimeout(() => toasts.delete(shown), GOOD_NEWS_MS);
}
