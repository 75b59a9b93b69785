// Lets a test stop a job of the document's process halfway, so that it need not be quicker than the job.
// Electron loads this with `-r`. It then stands before each document's process, whose own code is unchanged.
const fs = require('node:fs');

/** While this file exists, it has the label of the job to hold. */
const HOLD_FILE = process.env.ROWHOUSE_HOLD_FILE;
/** Each message to the window is this late, which brings out a test that does not wait for what it needs. */
const LAG_MS = Number(process.env.ROWHOUSE_LAG_MS ?? 0);
const CLOCK_STEP_MS = 100;

function sleep(ms) {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}

function heldLabel() {
  try {
    return fs.readFileSync(HOLD_FILE, 'utf8');
  } catch {
    return undefined;
  }
}

function standBeforeDocuments() {
  const { utilityProcess } = require('electron');
  const { fork } = utilityProcess;
  utilityProcess.fork = (program, args, options) => fork(__filename, [...args, program], options);
}

/** A job reports its progress only once it has lasted a while. With this clock, a short one does on any machine. */
function hurryClock() {
  const { now } = Date;
  let ahead = 0;
  Date.now = () => {
    if (fs.existsSync(HOLD_FILE)) ahead += CLOCK_STEP_MS;
    return now() + ahead;
  };
}

function watchMessages(port, cancelFile) {
  const post = port.postMessage.bind(port);
  let hasShownRows = false;
  port.postMessage = (message) => {
    sleep(LAG_MS);
    post(message);
    const { event, payload } = message;
    if (event === 'firstRows' && payload) hasShownRows = true;
    if (event !== 'progress' || !payload) return;
    // An opening is held only once its first rows are on show.
    if (payload.label === 'Opening' && !hasShownRows) return;
    while (heldLabel() === payload.label) {
      if (fs.existsSync(cancelFile)) fs.rmSync(HOLD_FILE, { force: true });
      sleep(10);
    }
  };
}

function runDocument() {
  const [cancelFile, program] = process.argv.slice(2);
  hurryClock();
  process.parentPort.on('message', ({ ports }) => ports.forEach((port) => watchMessages(port, cancelFile)));
  require(program);
}

if (process.type === 'browser') standBeforeDocuments();
else runDocument();
