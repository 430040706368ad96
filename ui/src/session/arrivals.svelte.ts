// Tells screens that colleagues' entries have come in, so that they read again what they show.

import { untrack } from 'svelte';

export const arrivals = $state({ count: 0 });

/** Call it while a component is being made. */
export function onArrival(reload: () => unknown): void {
  let known = arrivals.count;
  $effect(() => {
    if (arrivals.count !== known) untrack(reload);
    known = arrivals.count;
  });
}
