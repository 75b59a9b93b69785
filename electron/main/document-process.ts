import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { app, MessageChannelMain, type UtilityProcess, utilityProcess, type WebContents } from 'electron';
import { type Caller, RpcClient } from '../../shared/protocol/messages/rpc';
import { CHANNELS } from '../ipc/channels';
import type { ControlApi, ControlEvents, ControlStatus } from '../ipc/document-control';
import { logError } from './profile/error-log';

export interface ProcessListeners {
  status(): void;
  fault(message: string): void;
  /** The process ended without having been told to. */
  lost(): void;
}

interface Forked {
  readonly child: UtilityProcess;
  readonly cancelFile: string;
}

let spare: Forked | undefined;

function fork(): Forked {
  const cancelFile = path.join(app.getPath('userData'), `cancel-${randomUUID()}`);
  const child = utilityProcess.fork(path.join(__dirname, 'document.cjs'), [cancelFile], {
    serviceName: 'Rowhouse Document',
    stdio: 'pipe',
  });
  child.once('exit', () => {
    if (spare?.child === child) spare = undefined;
  });
  return { child, cancelFile };
}

/** Starts a spare document process. That takes half a second, which can pass while the user chooses a file. */
export function prepareProcess(): void {
  spare ??= fork();
}

function takeProcess(): Forked {
  const taken = spare ?? fork();
  spare = undefined;
  return taken;
}

/** Main's handle on the utility process that owns one document. */
export class DocumentProcess {
  /** Missing until the document is open. */
  status: ControlStatus | undefined;
  readonly call: Caller<ControlApi>;
  private readonly child: UtilityProcess;
  private readonly cancelFile: string;
  private isEnding = false;

  constructor(
    readonly recoveryFolder: string,
    listeners: ProcessListeners,
  ) {
    const { child, cancelFile } = takeProcess();
    this.child = child;
    this.cancelFile = cancelFile;
    const port = {
      post: (message: unknown) => child.postMessage(message),
      listen: (listener: (message: unknown) => void) => child.on('message', listener),
    };
    const client = new RpcClient<ControlApi, ControlEvents>(port, {
      status: (status) => {
        this.status = status;
        listeners.status();
      },
      fault: (message) => listeners.fault(message),
    });
    this.call = client.call;
    child.stderr?.on('data', (text: Buffer) => logError(text.toString()));
    child.stdout?.resume();
    child.once('exit', () => {
      fs.rmSync(this.cancelFile, { force: true });
      client.end({
        kind: this.isEnding ? 'Cancelled' : 'Disconnected',
        message: "The document's process ended unexpectedly, perhaps for lack of memory.",
      });
      if (!this.isEnding) listeners.lost();
    });
  }

  /** Gives a page its own port to the document, so that its requests do not pass through main. */
  connect(contents: WebContents): void {
    const { port1, port2 } = new MessageChannelMain();
    this.child.postMessage(null, [port1]);
    contents.postMessage(CHANNELS.port, null, [port2]);
  }

  /** Reaches the process even while it is too busy for messages. */
  interrupt(): Promise<void> {
    return fs.promises.writeFile(this.cancelFile, '');
  }

  end(): void {
    this.isEnding = true;
    this.child.kill();
  }
}
