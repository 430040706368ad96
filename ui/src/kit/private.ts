// Keeps patients' data out of what the webview and the system remember.

/** Attributes that keep what is typed out of the form history and the spelling dictionary. */
export const unremembered = {
  autocomplete: 'off',
  autocorrect: 'off',
  autocapitalize: 'off',
  spellcheck: false,
} as const;

/** On Linux the middle button pastes whatever was last selected, and the cursor selects each value that it comes to. */
export function forgetSelection(): void {
  const box = document.body.appendChild(Object.assign(document.createElement('input'), { value: ' ' }));
  box.focus({ preventScroll: true });
  box.select();
  box.remove();
}
