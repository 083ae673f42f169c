/** Expressions and blocks inside one another. Each operator of a chain, and each `elif`, is a level. */
export const MAX_SYNTAX_DEPTH = 500;
