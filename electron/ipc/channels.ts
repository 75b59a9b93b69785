/** The IPC channels between the preload script and the main process. */
export const CHANNELS = { request: 'request', event: 'event', port: 'port', drop: 'drop' } as const;
