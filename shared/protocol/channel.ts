// What passes between the extension-host worker and the relay in its frame. Tabs share the frame's
// origin, so the BroadcastChannel is named after the worker's blob URL, which is one tab's own.

export const channelName = (workerUrl: string): string => `monkeybridge:${workerUrl}`;

/** A line is one connection to the bridge's background. */
export type ChannelMessage =
  | { type: 'dial'; line: string }
  | { type: 'data'; line: string; message: unknown }
  /** Without a line: a new relay has taken over, and every line is dead. */
  | { type: 'closed'; line?: string };

/** Not a schema, because the validator would be most of the relay's code. */
export function isChannelMessage(data: unknown): data is ChannelMessage {
  const { type, line } = (data ?? {}) as Record<string, unknown>;
  if (type === 'closed' && line === undefined) return true;
  return typeof line === 'string' && (type === 'dial' || type === 'data' || type === 'closed');
}
