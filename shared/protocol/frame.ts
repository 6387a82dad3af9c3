// A manager that uses structured-clone messaging can't open a port to the bridge, which uses JSON.
// It frames this page of the bridge instead, and posts it one end of a MessageChannel.
import * as v from 'valibot';

export const FRAME_PAGE = 'manager-frame.html';

/** The frame answers each `ping` with one, because a MessagePort does not report its end. */
export const frameMessage = v.variant('type', [
  v.object({ type: v.literal('data'), message: v.unknown() }),
  v.object({ type: v.literal('ping') }),
  v.object({ type: v.literal('closed') }),
]);
export type FrameMessage = v.InferOutput<typeof frameMessage>;
