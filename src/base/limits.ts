/**
 * The bounds on an analysis. Each hangs only on the code of the unit that meets it, and past it a value is unknown, so a
 * limit can remove findings but never add one. Only tests change them, to show that. `docs/limits.md` lists them.
 */
export const LIMITS = {
  /** Statements and calls in one start of an app. */
  startupSteps: 3_000_000,
  /** Statements and calls in one run of a callback or layout function. */
  bodySteps: 200_000,
  /** Steps in one `for` loop or comprehension, after which one pass stands for the rest. */
  loopSteps: 100_000,
  /** Steps in one `while` loop or recursion, which may have no end. */
  openEndedSteps: 10_000,
  /** Steps that a loop at start-up may take without building anything. */
  idleStartupSteps: 20_000,
  /** Steps that a loop in a callback or layout function may take without building anything. */
  idleBodySteps: 1000,
  /** Steps on unknown data in a call at start-up that cannot reach Dash. */
  dataCallStartupSteps: 200,
  /** Steps on unknown data in a call after start-up that cannot reach Dash. */
  dataCallBodySteps: 24,
  /** Steps on unknown data in one start of an app, past which a function that has taken such steps is not followed again. */
  inexactStartupSteps: 8000,
  /** The same where the app is run as a script, for as long as the path is exact. */
  inexactScriptSteps: 40_000,
  /** The same for one run of a callback or layout function. */
  inexactBodySteps: 2000,
  /** What each node of a callback's own syntax adds to that. */
  inexactStepsPerNode: 4,
  /** For this many of those budgets, a function that builds ids or wiring is still followed on arguments of a new outline. */
  idBudgets: 2,
  /** Callbacks made of one `def` that are all run in full. With more, only the first is. */
  fullCopies: 4,
  /** Steps on unknown data in each of the others. */
  inexactCopySteps: 100,
  /** Steps on unknown data in one call of a callback on chosen arguments. */
  inexactTrialSteps: 200,
  /** Inputs of one callback, and options of one control, that are tried. */
  trialChoices: 12,
  /** Values that are looked at to show that a call cannot reach Dash. With more, it is followed. */
  reachedValues: 5000,
  /** Calls and imports inside one another. */
  callDepth: 100,
  /** Different values that callbacks write to one shared variable, before one unknown stands for further ones. */
  sharedValues: 8,
  /** Rounds in which callbacks hand each other values through shared variables, before those become unknown. */
  sharingRounds: 3,
  /** Rounds in which callbacks and layout functions register further callbacks. */
  registrationRounds: 3,
  /** Nodes in the decision diagram of a condition. */
  conditionSize: 200,
  /** Nodes in the decision diagram of a condition that is approximate already. */
  approximateConditionSize: 10,
  /** Items in a list, set or dict. */
  collectionSize: 50_000,
  /** Items that are there only under a condition, past which a question about them all is simply open. */
  conditionalItems: 6,
  /** Characters in a string. */
  stringLength: 1_000_000,
  /** Alternatives that one value may have. */
  options: 256,
  /** Alternatives that a string or number may have, and combinations that one operation works out. */
  scalarOptions: 16,
  /** The same on an approximate path, and in a run that is past its steps on unknown data. */
  fewScalarOptions: 3,
  /** Levels of lists, dicts and objects that are compared, copied or searched. */
  valueDepth: 12,
  /** Callbacks that one `callback(...)` is told apart into, when its dependencies hang on conditions. */
  signatureVariants: 8,
  /** Values between a component and its children. */
  layoutValues: 100_000,
  /** Levels of lists and dicts between a component and its children. */
  layoutNesting: 100,
  /** Places of one component in a region that are told apart. */
  componentPlaces: 4,
  /** Levels of a property or result that rules can see. */
  summaryDepth: 3,
  /** Levels of the options of an AG Grid that rules can see. */
  gridOptionDepth: 6,
  /** Items of one list or dict that rules can see. */
  summaryItems: 500,
  /** Comparisons, and uses of unknowns, that are noted in one run of a callback. */
  tracedEvents: 1000,
  /** Values that are looked at to tell what went into a result. */
  tracedValues: 5000,
};
