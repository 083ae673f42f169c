// The two share no code, so that V8 sees one kind of map in each and can inline the look-up.

/** The function, worked out once for each string. */
export function cached<Result>(compute: (key: string) => Result): (key: string) => Result {
  const results = new Map<string, Result>();
  return (key) => {
    let result = results.get(key);
    if (result === undefined && !results.has(key)) results.set(key, (result = compute(key)));
    return result as Result;
  };
}

const forgotten: WeakRef<object>[] = [];

/** For an object that was changed in place: no function that is cached by it gives its old result again. */
export function forget(key: object): void {
  forgotten.push(new WeakRef(key));
}

/** The function, worked out once for each object, which it does not keep alive. */
export function cachedByObject<Key extends object, Result>(compute: (key: Key) => Result): (key: Key) => Result {
  const results = new WeakMap<Key, Result>();
  let dropped = forgotten.length;
  return (key) => {
    while (dropped < forgotten.length) results.delete(forgotten[dropped++]?.deref() as Key);
    let result = results.get(key);
    if (result === undefined && !results.has(key)) results.set(key, (result = compute(key)));
    return result as Result;
  };
}
