/** Hitting any of these gives an unknown value, never a crash or a guess. */

/** Statements and calls in one start of an app. */
export const MAX_STARTUP_STEPS = 3_000_000;
/** Statements and calls in one run of a callback or layout function. */
export const MAX_BODY_STEPS = 200_000;
/** Steps that a loop or a recursion may take without building anything, before the rest of it is unknown. */
export const MAX_IDLE_LOOP_STEPS = 20_000;
export const MAX_IDLE_BODY_LOOP_STEPS = 1000;
/** Alternatives that any loop may go through before the same happens. */
export const MAX_LOOP_OPTIONS = 20_000;
/** Work on conditions that a module or callback may do, and more for each step, before they are combined roughly. */
export const CREDIT_PER_RUN = 20_000;
export const CREDIT_PER_STEP = 20;
export const LOW_CREDIT = 100;
/** Work without building anything, after which tangled code has its loops cut short and its strings and numbers merged. */
export const MIN_ADRIFT_WORK = 200;
export const MAX_ADRIFT_SCALAR_OPTIONS = 2;
/** Items that are there only under a condition, past which questions about them all are simply open. */
export const MAX_CONDITIONAL_ITEMS = 6;
/** Writes by one statement of a callback to one thing that outlives it, which are told apart. */
export const MAX_SHARED_WRITES = 8;
/** Steps from which a call that only works on data is followed once, and unknown after that. */
export const MIN_DATA_CALL_STEPS = 40;
/** Components and callbacks in one process, past which building more keeps no loop going. */
export const MAX_BUILT = 200_000;
/** Work in modules that cannot build anything, after which their long functions are not followed on unknown data. */
export const MAX_STARTUP_DATA_WORK = 5000;
export const MAX_BODY_DATA_WORK = 300;
/** In characters. A function this short may well make an id. */
export const MAX_SHORT_FUNCTION_LENGTH = 400;
/** Work in one run of a callback, after which it follows no more calls. */
export const MAX_BODY_WORK = 100_000;
/** The same, once all that a process has done is past the second figure. */
export const MAX_LATE_BODY_WORK = 5000;
export const MAX_PROCESS_WORK = 600_000;
/** Calls and imports inside one another. */
export const MAX_CALL_DEPTH = 100;
export const MAX_COLLECTION_SIZE = 50_000;
export const MAX_STRING_LENGTH = 1_000_000;
/** Alternatives that one value may have. */
export const MAX_OPTIONS = 256;
/** Alternatives that a string or number may have, and combinations that one operation works out. */
export const MAX_SCALAR_OPTIONS = 16;
/** Levels of lists, dicts and objects that are compared, copied or searched. */
export const MAX_VALUE_DEPTH = 12;
