// Starts the window.

import { getCurrentWindow } from '@tauri-apps/api/window';
import { mount } from 'svelte';
import App from './App.svelte';
import { keepDrafts } from './form/drafts';
import { LANGUAGES } from './language/current.svelte';
import { device } from './session/device.svelte';
import './styles/tokens.css';
import './styles/base.css';
import './styles/controls.css';
import './styles/surfaces.css';

// The answer is on its way while the styles load.
void device.refresh();

// Not sooner, or the first frame could be drawn without its styles, and again once it has its fonts.
window.addEventListener('load', async () => {
  await Promise.allSettled([document.fonts.load('1em Inter'), document.fonts.load("1em 'Noto Sans JP'", LANGUAGES.ja)]);
  mount(App, { target: document.body });
});

void getCurrentWindow().onCloseRequested(keepDrafts);

// The webview's own menu offers Back and Reload, which would throw the page away. Text keeps Cut, Copy and Paste.
document.addEventListener('contextmenu', (event) => {
  const editing = event.target instanceof HTMLInputElement || event.target instanceof HTMLTextAreaElement;
  if (!editing && getSelection()?.isCollapsed) event.preventDefault();
});
