import js from '@eslint/js';
import svelte from 'eslint-plugin-svelte';
import { defineConfig, globalIgnores } from 'eslint/config';
import ts from 'typescript-eslint';

const STORES_OR_SENDS = ['localStorage', 'sessionStorage', 'indexedDB', 'caches', 'fetch', 'WebSocket', 'history'];

export default defineConfig(
  globalIgnores(['target', 'ui/dist', 'ui/src/api/types.ts', 'src-tauri']),
  js.configs.recommended,
  ts.configs.strict,
  svelte.configs.recommended,
  {
    files: ['**/*.svelte', '**/*.svelte.ts'],
    languageOptions: { parserOptions: { parser: ts.parser } },
    // The type checker knows the globals.
    rules: { 'no-undef': 'off' },
  },
  {
    files: ['ui/src/**/*.{ts,svelte}'],
    rules: {
      'no-console': 'error',
      'no-restricted-globals': [
        'error',
        ...STORES_OR_SENDS.map((name) => ({ name, message: 'The page stores and sends nothing: call a command.' })),
      ],
    },
  },
);
