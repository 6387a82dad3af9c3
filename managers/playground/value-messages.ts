// What passes on the port between a running script and the background.

/** A value as JSON text; null deletes the key. */
export type ValueEntry = [key: string, json: string | null];

/** The port's name is `<script id> <secret>`. Each message is one batch of writes. */
export type ToBackground = ValueEntry[];

export type ToScript =
  | { type: 'all'; entries: ValueEntry[] }
  | { type: 'changed'; entries: ValueEntry[] }
  /** Answers the oldest unanswered batch. */
  | { type: 'done'; error?: string };
