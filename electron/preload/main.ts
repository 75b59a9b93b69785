import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { Bridge } from '../../shared/protocol/requests';
import { CHANNELS } from '../ipc/channels';

const bridge: Bridge = {
  platform: process.platform,
  request: (method, input) => ipcRenderer.invoke(CHANNELS.request, method, input),
  listen: (listener) => {
    // Nothing is returned, since `on` gives ipcRenderer itself, which the page must not get.
    ipcRenderer.on(CHANNELS.event, (_event, name: string, payload: unknown) => listener(name, payload));
  },
  openDropped: (files) =>
    ipcRenderer.send(
      CHANNELS.drop,
      files.map((file) => webUtils.getPathForFile(file as File)),
    ),
};
contextBridge.exposeInMainWorld('rowhouse', bridge);

// A port cannot cross the context bridge, so it is handed to the page as a message.
ipcRenderer.on(CHANNELS.port, ({ ports }) => window.postMessage('document-port', window.location.origin, ports));
