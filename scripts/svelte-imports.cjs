// ESLint's rule against cycles looks for imports at the top level of a file, and a component has them in its scripts.
// This parser shows that rule the scripts alone.
const { parser } = require('typescript-eslint');

const SCRIPT = /^<script\b(?:"[^"]*"|[^">])*>(.*?)<\/script>/gms;

/** @param {string} component */
exports.parseForESLint = (component) => {
  const scripts = [...component.matchAll(SCRIPT)].map(([, script]) => script);
  // Every component has a default export, without which it might not be taken for a module.
  return parser.parseForESLint(`${scripts.join('\n')}\nexport default {};`);
};
