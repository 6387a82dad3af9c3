// A script's /regular expression/ may never end, so matching runs in a worker that can be stopped.
import { scriptForSite } from '../../shared/matching/site-pattern.ts';
import { managerMatchesUrl } from '../../shared/matching/verdict.ts';
import type { Answer, Question } from './matching.ts';

const answer = (message: Answer): void => postMessage(message);

addEventListener('message', ({ data: { url, kinds, scripts } }: MessageEvent<Question>) => {
  answer({ site: scriptForSite(new URL(url), kinds) });
  for (const { patterns, kind } of scripts) {
    answer({ fits: managerMatchesUrl(patterns, url, kind) });
  }
});
