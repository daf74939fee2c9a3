/** Hears of each error that the page's handlers, effects and scripts leave uncaught. */
export function watchErrors(onError: (message: string) => void): void {
  const hear = (thrown: unknown): void =>
    onError(typeof Object(thrown).message === 'string' ? `${thrown}` : `${JSON.stringify(thrown)}`);
  // Of a script from another origin, as a public file is here, the browser gives only a message.
  addEventListener('error', ({ error, message }) => (error ? hear(error) : onError(message)));
  addEventListener('unhandledrejection', ({ reason }) => hear(reason));
}
