// What passes between the extension-host worker and the relay in its frame. Tabs share the frame's
// origin, so the BroadcastChannel is named after the worker's blob URL, which is one tab's own.
import * as v from 'valibot';

export const channelName = (workerUrl: string): string => `monkeybridge:${workerUrl}`;

/** A line is one connection to the bridge's background. */
export const channelMessage = v.variant('type', [
  v.object({ type: v.literal('dial'), line: v.string() }),
  v.object({ type: v.literal('data'), line: v.string(), message: v.unknown() }),
  /** Without a line: a new relay has taken over, and every line is dead. */
  v.object({ type: v.literal('closed'), line: v.optional(v.string()) }),
]);
export type ChannelMessage = v.InferOutput<typeof channelMessage>;
