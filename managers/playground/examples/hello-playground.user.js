// ==UserScript==
// @name         Hello Playground
// @namespace    monkeybridge.examples
// @version      1.0
// @description  Writes a greeting on the demo page.
// @match        http://127.0.0.1/monkeybridge-demo*
// @grant        none
// ==/UserScript==

// Change the greeting, press Ctrl+S, and reload the demo page.
const greeting = 'Hello from your first userscript!';

const output = document.querySelector('#hello');
if (output) output.textContent = greeting;
