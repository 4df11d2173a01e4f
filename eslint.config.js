import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

/** What each folder of the engine may import. Anything else is an error, so imports run one way. */
const foundations = ['platform', 'query', 'settings'];
const services = [...foundations, 'scan', 'watch', 'files', 'history', 'text', 'indexes'];
const allowedImports = {
  query: [],
  platform: [],
  settings: ['platform'],
  scan: foundations,
  history: foundations,
  watch: [...foundations, 'scan'],
  files: [...foundations, 'scan', 'history'],
  text: [...foundations, 'scan', 'watch'],
  indexes: [...foundations, 'scan', 'watch', 'text'],
  workspace: services,
  rpc: [...services, 'workspace'],
  cli: [...services, 'workspace', 'rpc'],
};

const layers = Object.entries(allowedImports).map(([folder, allowed]) => {
  const forbidden = Object.keys(allowedImports).filter((other) => other !== folder && !allowed.includes(other));
  const patterns = [];
  if (forbidden.length > 0) {
    patterns.push({ regex: `^(\\.\\./)+(${forbidden.join('|')})/`, message: 'Imports run one way.' });
  }
  if (folder === 'query') patterns.push({ regex: '^node:', message: 'Parsing and matching do no I/O.' });
  return { files: [`engine/${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
});

export default defineConfig(
  { ignores: ['dist/', 'build/', 'vs-bridge/**/bin/', 'vs-bridge/**/obj/'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    files: ['engine/**/*.ts', 'scripts/**/*.ts', 'bench/**/*.ts', 'vs-bridge/pack/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      eqeqeq: 'error',
    },
  },
  layers,
);
