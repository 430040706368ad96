import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'vite';

export default defineConfig({
  plugins: [svelte({ configFile: false })],
  cacheDir: '../node_modules/.vite',
  // The content security policy allows no `data:` URL.
  build: { assetsInlineLimit: 0, modulePreload: false, reportCompressedSize: false },
});
