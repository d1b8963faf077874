import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import jest from 'eslint-plugin-jest';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import typescript from 'typescript-eslint';

const tests = ['**/*.test.ts', '**/*.fixture.ts', 'test/**'];
const noClock = 'The pure packages are told the time, and draw no random numbers.';

const words =
  ':matches(MemberExpression[property.name=/^(en|ja)$/], CallExpression[callee.name="errorText"])';
const search = '/^(includes|startsWith|endsWith|indexOf|match|matchAll|search|split|test|exec|has|get)$/';
/** Words that are compared, searched, or searched for. */
const readsWords = [
  `:matches(BinaryExpression[operator=/^[!=]==$/], SwitchStatement) > ${words}`,
  `:matches(BinaryExpression[operator=/^[!=]==$/], SwitchStatement) > ChainExpression > ${words}`,
  `MemberExpression[property.name=${search}] > ${words}.object`,
  `CallExpression[callee.property.name=${search}] > ${words}`,
  `CallExpression[callee.property.name=${search}] > :matches(ChainExpression, LogicalExpression) ${words}`,
  'BinaryExpression[operator=/^[!=]==$/]:not([right.type="Identifier"][right.name="undefined"]) > Identifier[name=/^(en|ja)$/]',
].map((selector) => ({
  selector,
  message: "Decide by a code or by an error's facts, since words get reworded. sameMessage finds a repeat.",
}));

export default defineConfig(
  { ignores: ['dist', 'coverage', '**/.turbo'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  {
    files: ['packages/*/src/**/*.{ts,tsx}'],
    ignores: tests,
    extends: [typescript.configs.strictTypeChecked],
    // One program for all of Node's packages: one for each would work out the same types again and again.
    languageOptions: {
      parserOptions: {
        project: ['tsconfig.lint.json', 'packages/console/tsconfig.json'],
        tsconfigRootDir: import.meta.dirname,
      },
    },
    rules: {
      'no-restricted-syntax': ['error', ...readsWords],
      '@typescript-eslint/consistent-type-imports': ['error', { fixStyle: 'inline-type-imports' }],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-confusing-void-expression': [
        'error',
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  {
    files: ['packages/{core-model,definition-parser,scheduler,events}/src/**/*.ts'],
    ignores: tests,
    rules: {
      'no-restricted-globals': ['error', 'process', 'fetch', 'setTimeout', 'setInterval', 'performance'],
      'no-restricted-properties': [
        'error',
        { object: 'Date', property: 'now', message: noClock },
        { object: 'DateTime', property: 'now', message: noClock },
        { object: 'Math', property: 'random', message: noClock },
      ],
      'no-restricted-syntax': [
        'error',
        ...readsWords,
        { selector: 'NewExpression[callee.name="Date"][arguments.length=0]', message: noClock },
      ],
    },
  },
  {
    files: ['packages/console/src/**/*.{ts,tsx}'],
    ignores: tests,
    plugins: { 'react-hooks': reactHooks },
    languageOptions: { globals: globals.browser },
    rules: {
      'react-hooks/rules-of-hooks': 'error',
      'react-hooks/exhaustive-deps': 'error',
      'no-restricted-globals': ['error', 'process', 'Buffer'],
      'no-restricted-syntax': [
        'error',
        ...readsWords,
        { selector: 'JSXAttribute[name.name="dangerouslySetInnerHTML"]', message: "Users' text stays text." },
      ],
    },
  },
  {
    files: tests,
    plugins: { jest },
    languageOptions: { globals: globals.jest },
    rules: {
      'jest/expect-expect': ['error', { assertFunctionNames: ['expect', 'expect*', 'fc.assert'] }],
      'jest/no-disabled-tests': 'error',
      'jest/no-focused-tests': 'error',
      'jest/no-identical-title': 'error',
      'jest/valid-expect': 'error',
    },
  },
);
