// Attributes that keep what is typed out of the webview's form history and the system's spelling dictionary.

export const unremembered = {
  autocomplete: 'off',
  autocorrect: 'off',
  autocapitalize: 'off',
  spellcheck: false,
} as const;
