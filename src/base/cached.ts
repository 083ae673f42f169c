interface Store<Key, Result> {
  has(key: Key): boolean;
  get(key: Key): Result | undefined;
  set(key: Key, result: Result): unknown;
}

function storedIn<Key, Result>(store: Store<Key, Result>, compute: (key: Key) => Result): (key: Key) => Result {
  return (key) => {
    let result = store.get(key);
    if (result === undefined && !store.has(key)) store.set(key, (result = compute(key)));
    return result as Result;
  };
}

/** The function, worked out once for each string. */
export function cached<Result>(compute: (key: string) => Result): (key: string) => Result {
  return storedIn(new Map(), compute);
}

/** The function, worked out once for each object, which it does not keep alive. */
export function cachedByObject<Key extends object, Result>(compute: (key: Key) => Result): (key: Key) => Result {
  return storedIn(new WeakMap(), compute);
}
