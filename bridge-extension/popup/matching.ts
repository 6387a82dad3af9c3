import type { Patterns } from '../../shared/protocol/manager-messages.ts';

export interface Question {
  url: string;
  /** Of the managers that a new script could go to. */
  kinds: string[];
  scripts: { patterns: Patterns; kind: string }[];
}

export interface Site {
  name: string;
  match: string;
}

/** The site comes first, then one answer a script, in order. */
export type Answer = { site: Site } | { fits: boolean };

const STUCK_MS = 2000;

/** `fits` is undefined for a script whose patterns took too long. The others are still checked. */
export async function matchInWorker(
  question: Question,
): Promise<{ site: Site; fits: (boolean | undefined)[] }> {
  const { site, fits } = await askUntilStuck(question);
  if (fits.length === question.scripts.length) return { site, fits };
  const rest = await matchInWorker({
    ...question,
    scripts: question.scripts.slice(fits.length + 1),
  });
  return { site, fits: [...fits, undefined, ...rest.fits] };
}

function askUntilStuck(question: Question): Promise<{ site: Site; fits: boolean[] }> {
  const worker = new Worker('match-worker.js');
  const fits: boolean[] = [];
  let finish: () => void;
  let timer: ReturnType<typeof setTimeout> | undefined;
  return new Promise<{ site: Site; fits: boolean[] }>((resolve, reject) => {
    worker.onerror = () => reject(new Error('The scripts for this page could not be looked up.'));
    worker.onmessage = ({ data }: MessageEvent<Answer>) => {
      if ('site' in data) finish = () => resolve({ site: data.site, fits });
      else fits.push(data.fits);
      clearTimeout(timer);
      if (fits.length === question.scripts.length) finish();
      else timer = setTimeout(finish, STUCK_MS);
    };
    worker.postMessage(question);
  }).finally(() => worker.terminate());
}
