/** A file's text. */
declare module "*?raw" {
  const text: string;
  export default text;
}

/** A browser entry with all that it imports, as one script. */
declare module "*?bundle" {
  const script: string;
  export default script;
}
