// Light or dark. It follows the system until a person chooses, and the choice lasts until the window closes.

import { MediaQuery } from 'svelte/reactivity';

const systemIsDark = new MediaQuery('prefers-color-scheme: dark');
let chosen = $state<'light' | 'dark'>();

export const theme = {
  get dark(): boolean {
    return chosen ? chosen === 'dark' : systemIsDark.current;
  },
  toggle(): void {
    chosen = theme.dark ? 'light' : 'dark';
    document.documentElement.dataset.theme = chosen;
  },
};
