// ==UserScript==
// @name         Fresh Paint
// @namespace    monkeybridge.examples
// @version      1.0
// @description  Restyles a card on the demo page.
// @match        http://127.0.0.1/monkeybridge-demo*
// @grant        GM_addStyle
// ==/UserScript==

// Try other colours, press Ctrl+S, and reload the demo page.
GM_addStyle(`
  #paint {
    background: linear-gradient(120deg, #6d28d9, #be185d);
    color: white;
  }
`);

const output = document.querySelector('#paint');
if (output) output.textContent = 'Freshly painted.';
