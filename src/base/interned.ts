/** The engine's one copy of the string, which it compares by address and whose hash it knows. */
export function interned(text: string): string {
  return Object.keys({ __proto__: null, [text]: 0 })[0] ?? text;
}
