import { realManager } from '../support/real-manager.ts';
import { editingTests } from './editing.ts';

describe('editing in the workbench, on the playground', () => {
  editingTests('Playground', () => ({}));
});

describe('editing in the workbench, on Violentmonkey', () => {
  const load = [realManager('VIOLENTMONKEY')];
  editingTests('Violentmonkey', () => ({ load }));
});
