/** What a function does with its trigger and its arguments. */
export type Behaviour = Readonly<Record<string, never>>;
