import { startedDriver, type InManager } from '../conformance/started-driver.ts';
import { conformanceSuite } from '../conformance/suite.ts';
import { realManager } from '../support/real-manager.ts';

const json = JSON.stringify;

function violentmonkeyDashboard(inManager: InManager) {
  const send = (cmd: string, data: object) =>
    inManager(`new Promise((resolve, reject) => onmessage({
      data: { id: 0, msg: ${json({ cmd, data })} },
      source: { postMessage: ({ err }) => (err ? reject(err) : resolve()) },
    }))`);
  return {
    edit: (id: string, code: string) => send('ParseScript', { id: parseInt(id), code }),
    trash: (id: string) => send('MarkRemoved', { id: parseInt(id), removed: true }),
    emptyTrash: () => send('CheckRemove', { force: true }),
  };
}

describe('conformance of the playground', () => {
  conformanceSuite('playground', () => startedDriver('playground'));
});

describe('conformance of Violentmonkey in Chromium', () => {
  const folder = realManager('VIOLENTMONKEY');
  conformanceSuite('violentmonkey', () =>
    startedDriver('violentmonkey', [folder], violentmonkeyDashboard),
  );
});
