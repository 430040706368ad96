// Moves the cursor through a form. A stop is marked `data-stop`, and belongs to the nearest `data-stops` round it.

export function focusStop(stop: HTMLElement | null | undefined, block: ScrollLogicalPosition = 'nearest'): void {
  if (!stop) return;
  const folded = stop.closest('details');
  if (folded) folded.open = true;
  stop.focus({ preventScroll: true });
  if (stop instanceof HTMLInputElement) stop.select();
  // Scrolling needs a layout, and the next frame is about to make one.
  requestAnimationFrame(() => (stop.closest('[data-field]') ?? stop).scrollIntoView({ block, inline: 'nearest' }));
}

export function moveFrom(from: Element, step: 1 | -1 = 1): void {
  const scope = from.closest('[data-stops]');
  const isStop = (it: HTMLElement) =>
    it.hasAttribute('data-stop') && it.closest('[data-stops]') === scope && !it.closest('details:not([open])');
  if (scope) focusStop(firstBeyond(from, scope, step, isStop));
}

/** As the webview's own Tab does, which also stops at buttons that Enter passes over. */
export function tabFrom(from: Element, step: 1 | -1): void {
  const isReached = (it: HTMLElement) =>
    it.tabIndex >= 0 &&
    !it.matches(':disabled, details:not([open]) > :not(summary) *') &&
    it.getClientRects().length > 0 &&
    getComputedStyle(it).visibility === 'visible';
  const next = firstBeyond(from, from.closest('dialog') ?? document.body, step, isReached);
  next?.focus();
  if (next instanceof HTMLInputElement) next.select();
}

function firstBeyond(from: Element, scope: Element, step: 1 | -1, fits: (it: HTMLElement) => boolean) {
  const walk = document.createTreeWalker(scope, NodeFilter.SHOW_ELEMENT);
  walk.currentNode = from;
  while (step === 1 ? walk.nextNode() : walk.previousNode()) {
    if (walk.currentNode instanceof HTMLElement && fits(walk.currentNode)) return walk.currentNode;
  }
}
