// Moves the cursor through a form. A stop is marked `data-stop`, and belongs to the nearest `data-stops` round it.

export function focusStop(stop: HTMLElement | null | undefined, block: ScrollLogicalPosition = 'nearest'): void {
  if (!stop) return;
  const folded = stop.closest('details');
  if (folded) folded.open = true;
  stop.focus({ preventScroll: true });
  if (stop instanceof HTMLInputElement) stop.select();
  (stop.closest('[data-field]') ?? stop).scrollIntoView({ block, inline: 'nearest' });
}

export function moveFrom(from: Element, step: 1 | -1 = 1): void {
  const scope = from.closest('[data-stops]');
  const stops = [...(scope?.querySelectorAll<HTMLElement>('[data-stop]') ?? [])].filter(
    (stop) => stop.closest('[data-stops]') === scope && !stop.closest('details:not([open])'),
  );
  const side = step === 1 ? Node.DOCUMENT_POSITION_FOLLOWING : Node.DOCUMENT_POSITION_PRECEDING;
  const beyond = stops.filter((stop) => from.compareDocumentPosition(stop) & side);
  focusStop(beyond.at(step === 1 ? 0 : -1));
}
