// Checks the syntax of style sheets, and each declaration against the standards, with css-tree.
/* eslint-env node */
'use strict';

const fs = require('fs');
const css = require('css-tree');

for (const file of process.argv.slice(2)) {
  const complain = (line, message) => {
    console.error(`${file}:${line}: ${message}`);
    process.exitCode = 1;
  };
  const onParseError = error => complain(error.line, error.message);
  css.walk(css.parse(fs.readFileSync(file, 'utf8'), { positions: true, onParseError }), node => {
    if (node.type !== 'Declaration' || node.property.startsWith('--')) return;
    // A value with a variable in it is known only in the browser.
    const error = css.generate(node.value).includes('var(') ?
      css.lexer.checkPropertyName(node.property) : css.lexer.matchDeclaration(node).error;
    if (error) complain(node.loc.start.line, error.message);
  });
}
