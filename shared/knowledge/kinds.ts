/** The managers whose scripts the language features know. */
export const SCRIPT_KINDS = [
  'violentmonkey',
  'tampermonkey',
  'scriptcat',
  'greasemonkey',
  'playground',
] as const;
export type ScriptKind = (typeof SCRIPT_KINDS)[number];

export const scriptKind = (kind: string | undefined): ScriptKind | undefined =>
  SCRIPT_KINDS.find((it) => it === kind);
