import { MANAGERS } from '../managers.ts';

export const PAIRING_MINUTES = 2;
export const COMPANION_NAME = 'Tampermonkey Editors';
export const PAIRED_MANAGERS = MANAGERS.filter(({ reach }) => reach === 'pairing');

export const WHERE_THE_CODE_GOES = `Within ${PAIRING_MINUTES} minutes, enter it under "Connection code" in the popup of the ${COMPANION_NAME} extension.`;

export const isChromiumId = (id: string): boolean => /^[a-p]{32}$/.test(id);
