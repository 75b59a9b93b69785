import type { MessagePortMain } from 'electron';
import { type Port, serve } from '../../shared/protocol/messages/rpc';
import { DOCUMENT_REQUESTS, type DocumentApi, type DocumentEvents } from '../../shared/protocol/requests';
import { answering } from '../ipc/answer';
import type { ControlApi, ControlEvents } from '../ipc/document-control';
import { DocumentHost } from './document-host';

// The entry point of a document's utility process.

const { parentPort } = process;

const mainPort: Port = {
  post: (message) => parentPort.postMessage(message),
  listen: (listener) =>
    parentPort.on('message', ({ data, ports }) => {
      if (ports.length > 0) connectWindow(ports[0]);
      else listener(data);
    }),
};

function logBug(error: unknown): void {
  console.error(error);
}

const toMain = serve<ControlEvents>(mainPort, (method, input) => answerMain(method, input));
const host: DocumentHost = new DocumentHost(toMain, process.argv[2]);
const answerMain = answering<ControlApi>(host.control, logBug);
const answerWindow = answering<DocumentApi>(host.requests, logBug, DOCUMENT_REQUESTS);

function connectWindow(port: MessagePortMain): void {
  const windowPort: Port = {
    post: (message) => port.postMessage(message),
    listen: (listener) => port.on('message', ({ data }) => listener(data)),
  };
  host.connect(serve<DocumentEvents>(windowPort, answerWindow));
  port.start();
}

// Electron versions differ in what they do with these; ending the process would take the work with it.
for (const event of ['unhandledRejection', 'uncaughtException'] as const) {
  process.on(event, (error: unknown) => {
    logBug(error);
    toMain('fault', `Rowhouse met a fault of its own. Your work is still open. ${String(error)}`);
  });
}
