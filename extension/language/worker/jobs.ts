import { verdictFor } from '../../../shared/matching/verdict.ts';
import { checkSource } from '../../../shared/rules/check.ts';

/** What may take long: parsing a large script, and a user's regular expression. */
export const JOBS = { checkSource, verdictFor };
export type Jobs = typeof JOBS;

export interface JobRequest {
  name: keyof Jobs;
  args: unknown[];
}
export type JobReply = { result: unknown } | { error: string };
