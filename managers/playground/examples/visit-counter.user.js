// ==UserScript==
// @name         Visit Counter
// @namespace    monkeybridge.examples
// @version      1.0
// @description  Counts your visits to the demo page in its storage.
// @match        http://127.0.0.1/monkeybridge-demo*
// @grant        GM_getValue
// @grant        GM_setValue
// @grant        GM_addValueChangeListener
// ==/UserScript==

// Change "visits" in this script's storage.json and press Ctrl+S: the page follows at once.
function show() {
  const output = document.querySelector('#visits');
  if (output) output.textContent = `Visits: ${GM_getValue('visits', 0)}`;
}

GM_addValueChangeListener('visits', show);
GM_setValue('visits', Number(GM_getValue('visits', 0)) + 1);
show();
