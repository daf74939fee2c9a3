import { LRUCache } from 'lru-cache';

const REMEMBERED = 1000;

const toConsole = (message: string): void => console.warn(`vengeance: ${message}`);

/** Says each thing once, however many renders come across it. */
export function warningsOnce(say = toConsole): (message: string) => void {
  const said = new LRUCache<string, true>({ max: REMEMBERED });
  return (message) => {
    if (said.get(message)) return;
    said.set(message, true);
    say(message);
  };
}
