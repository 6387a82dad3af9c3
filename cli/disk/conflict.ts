// In a conflict the file and the script both stay as they are, and the manager's version is put
// beside the file. Deleting that copy says that the file now has all that is wanted of it.
import { posix } from 'node:path';
import { digest } from './folder.ts';
import { withoutEnding } from './local.ts';
import type { Pass } from './pass.ts';
import type { Remote } from './remote.ts';
import type { Tie } from './state.ts';

type Conflict = NonNullable<Tie['conflict']>;

/** Named after its content, so that a newer version never replaces a copy that is being edited. */
const copyOf = ({ file }: Tie, { stored, language }: Conflict): string =>
  `${withoutEnding(file)}.manager-${stored.slice(0, 7)}.${language}`;

export async function keepBoth(pass: Pass, tie: Tie, remote: Remote, cause: string): Promise<void> {
  const conflict = { stored: remote.hash, copy: digest(remote.text), language: remote.language };
  const copy = copyOf(tie, conflict);
  if (!(await pass.folder.exists(copy))) await pass.folder.write(copy, remote.text);
  if (tie.conflict?.stored !== remote.hash) await endConflict(pass, tie);
  // Only now that the copy exists can its absence mean anything.
  tie.conflict = conflict;
  await pass.state.save();
  pass.report(
    'conflict',
    tie.file,
    `${cause} Both are kept: ${pass.manager.name}'s version is beside it, as "${posix.basename(copy)}". Merge what you want of it into this file, delete the copy, and push.`,
  );
}

/** Whether the user has deleted the copy of the very version that the manager holds. */
export async function isResolved({ folder }: Pass, tie: Tie, remote: Remote): Promise<boolean> {
  const { conflict } = tie;
  return conflict?.stored === remote.hash && !(await folder.exists(copyOf(tie, conflict)));
}

/** Clears away the copy, unless it was edited. */
export async function endConflict({ folder, state }: Pass, tie: Tie): Promise<void> {
  const { conflict } = tie;
  if (!conflict) return;
  delete tie.conflict;
  // First, or a kill would leave what looks like the user's deletion.
  await state.save();
  const copy = copyOf(tie, conflict);
  if ((await folder.digestOf(copy)) === conflict.copy) await folder.trash(copy, conflict.copy);
}
