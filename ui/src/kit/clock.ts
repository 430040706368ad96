// The time, for whatever counts down. It ticks only while something on the screen reads it.

import { createSubscriber } from 'svelte/reactivity';

const subscribe = createSubscriber((update) => {
  const ticking = setInterval(update, 1000);
  return () => clearInterval(ticking);
});

/** In milliseconds, and negative once it has passed. */
export function timeLeft(until: string): number {
  subscribe();
  return Date.parse(until) - Date.now();
}
