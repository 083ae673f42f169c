/** Brackets inside one another. Python's own limit is the same. */
export const MAX_BRACKET_DEPTH = 200;
/** Expressions and blocks inside one another. Each operator of a chain, and each `elif`, is a level. */
export const MAX_SYNTAX_DEPTH = 500;
