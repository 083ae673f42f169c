const SIGNALS: readonly NodeJS.Signals[] =
  process.platform === "win32" ? ["SIGINT"] : ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"];

let isHolding = false;

function release(): void {
  for (const signal of SIGNALS) process.off(signal, passOn);
  isHolding = false;
}

function passOn(signal: NodeJS.Signals): void {
  release();
  if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
}

/** Makes Ctrl-C and its like wait until the synchronous code that follows is done. */
export function holdSignals(): void {
  if (isHolding) return;
  isHolding = true;
  for (const signal of SIGNALS) process.prependListener(signal, passOn);
  // Node delivers a signal when it polls for events, which it does between any two rounds of immediates.
  setImmediate(() => setImmediate(release));
}
