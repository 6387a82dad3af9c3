import { Code, hasCode } from './errors.ts';
import { BATCH_CHARACTERS } from './limits.ts';
import type { Result } from './manager-messages.ts';

/** Answers `getMany` by reading one file after another, until the reply is full or time is up. */
export async function readBatch(
  paths: string[],
  get: (path: string) => Promise<Result<'get'>>,
  deadline = Infinity,
): Promise<Result<'getMany'>> {
  const files: Result<'getMany'>['files'] = [];
  let characters = 0;
  for (const path of paths) {
    if (characters > BATCH_CHARACTERS || Date.now() > deadline) break;
    try {
      const file = await get(path);
      files.push({ path, ...file });
      characters += file.value?.length ?? 0;
    } catch (error) {
      if (!hasCode(error, Code.notFound, Code.tooLarge)) throw error;
    }
  }
  return { files };
}
