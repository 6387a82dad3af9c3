/** One end of a connection that carries JSON messages. */
export interface Link {
  send(message: object): void;
  close(): void;
  onMessage(listener: (message: unknown) => void): void;
  /** Called once, whichever end closed it. */
  onClose(listener: () => void): void;
}

/** The part of an extension's `runtime.Port` that a link needs. */
export interface Port {
  postMessage(message: unknown): void;
  disconnect(): void;
  onMessage: { addListener(listener: (message: unknown) => void): void };
  onDisconnect: { addListener(listener: () => void): void };
}

export function portLink(port: Port): Link {
  const closeListeners: (() => void)[] = [];
  let open = true;
  const closed = (): void => {
    open = false;
    for (const listener of closeListeners.splice(0)) listener();
  };
  port.onDisconnect.addListener(closed);
  return {
    send(message) {
      if (open) port.postMessage(message);
    },
    close() {
      port.disconnect();
      closed();
    },
    onMessage: (listener) => port.onMessage.addListener((message) => listener(message)),
    onClose: (listener) => closeListeners.push(listener),
  };
}
