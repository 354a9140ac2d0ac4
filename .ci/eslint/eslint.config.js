// The report's scripts are joined into one, so what any of them declares at its top level is a global of the others.
import js from '@eslint/js';
import globals from 'globals';
import { readdirSync, readFileSync } from 'node:fs';

const page = 'src/Workflows/Report/Page';
const scripts = readdirSync(page, { recursive: true })
  .filter(name => name.endsWith('.js'))
  .map(name => ({ path: `${page}/${name}`, text: readFileSync(`${page}/${name}`, 'utf8') }));
const declaredIn = script => [...script.text.matchAll(/^(?:const|(?:async )?function) (\w+)/gm)].map(found => found[1]);

const rules = {
  ...js.configs.recommended.rules,
  eqeqeq: 'error',
  'no-nested-ternary': 'error',
  'no-var': 'error',
  'prefer-const': 'error',
  'max-len': ['error', { code: 120, ignoreTemplateLiterals: true, ignoreStrings: true }],

  // Users' text stays text.
  'no-eval': 'error',
  'no-implied-eval': 'error',
  'no-new-func': 'error',
  'no-restricted-properties': [
    'error',
    ...['innerHTML', 'outerHTML', 'insertAdjacentHTML'].map(property => ({ property })),
  ],
};

// Declaring another script's name again is then an error, and so is a name that no script uses.
export default scripts.map(script => {
  const others = scripts.filter(other => other !== script);
  const shared = declaredIn(script).filter(name => others.some(other => new RegExp(`\\b${name}\\b`).test(other.text)));
  const theirs = Object.fromEntries(others.flatMap(declaredIn).map(name => [name, 'readonly']));
  return {
    files: [script.path],
    languageOptions: { sourceType: 'script', globals: { ...globals.browser, Plotly: 'readonly', ...theirs } },
    rules: { ...rules, 'no-unused-vars': ['error', { varsIgnorePattern: `^(${shared.join('|')})$` }] },
  };
});
