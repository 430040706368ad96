// An attachment that puts the cursor in an element when it appears.

export function focused(element: HTMLElement): void {
  queueMicrotask(() => element.focus());
}
