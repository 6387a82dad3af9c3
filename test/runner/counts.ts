export interface Counts {
  passed: number;
  failed: number;
  skipped: number;
}

export function countsOf({ passes, failures, pending }: Mocha.Stats): Counts {
  return { passed: passes, failed: failures, skipped: pending };
}

export function summary({ passed, failed, skipped }: Counts) {
  return `${passed} passed, ${failed} failed, ${skipped} skipped`;
}
