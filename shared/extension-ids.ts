export const BRIDGE_ID = {
  chromium: 'mkbmkkdjdmgjbiigajoinlhejmihklof',
  firefox: 'bridge@monkeybridge.invalid',
};

export const PLAYGROUND_ID = {
  chromium: 'cpaadolfncohbanpidfohfehhjonlhco',
  firefox: 'playground@monkeybridge.invalid',
};

export type BrowserFamily = keyof typeof BRIDGE_ID;
