/** Brackets inside one another. Python's own limit is the same. */
export const MAX_BRACKET_DEPTH = 200;
/** Expressions and blocks inside one another. Each `elif` is a level, as is each link of a chain that cannot be regrouped. */
export const MAX_SYNTAX_DEPTH = 500;
