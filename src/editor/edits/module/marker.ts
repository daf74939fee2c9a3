/** `marker`, lengthened until no run of its character in `code` could close or open a fence like it. */
export function markerFor(code: readonly string[], marker: string): string {
  const character = marker.charAt(0);
  const runs = code.flatMap((line) => line.match(character === '`' ? /`{3,}/g : /~{3,}/g) ?? []);
  return character.repeat(runs.reduce((length, run) => Math.max(length, run.length + 1), marker.length));
}
