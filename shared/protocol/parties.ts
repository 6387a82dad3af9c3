// The clients that have a name in grants and in the history. Any other goes by its origin.

/** The bridge's own pages and the browser's debugger, which can grant themselves anything. */
export const OWNER = 'owner';
export const LOCAL_EDITOR = 'local';
export const COMMAND_LINE = 'cli';
