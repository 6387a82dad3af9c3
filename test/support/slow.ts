/** Tests that would push the suite past its time on two cores run only with MONKEYBRIDGE_SLOW=1. */
const wanted = process.env.MONKEYBRIDGE_SLOW === '1';

export const slowIt = wanted ? it : it.skip;
export const slowDescribe = wanted ? describe : describe.skip;
