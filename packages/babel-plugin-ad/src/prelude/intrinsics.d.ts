// The operations of the IR that the prelude calls; see rules/natives.ts. The compiler reads the prelude, and never runs it.
/* eslint-disable @typescript-eslint/no-explicit-any -- the prelude handles any value, as the methods that it stands for do */
type Value = any;
type List = any;
type Callback = (...args: any[]) => any;

declare function $count(list: List): number;
declare function $integer(value: Value): number;
declare function $newArray(length: number): List;
declare function $iterable(source: Value): Iterable<Value>;
declare function $listOf(source: Value, count: number, strict: boolean): List;
declare function $notBuffer(source: Value): Value;
declare function $freeze(value: Value): Value;
declare function $newSized(type: Value, length: number): List;
declare function $newLike(list: List, length: number): List;
declare function $newCollection(type: Value): Value;
declare function $subarray(list: List, start: Value, end: Value): List;
declare function $walk(source: Value, method: 'keys' | 'values' | 'entries'): Iterable<Value>;
declare function $spreadKeys(object: Value): List;
declare function $sortedPositions(values: List, order: Callback | boolean): List;
declare function $isTyped(value: Value): boolean;
declare function $sharesMemory(target: List, source: List): boolean;
declare function $has(collection: Value, key: Value): boolean;
declare function $getEntry(map: Value, key: Value): Value;
declare function $setEntry(map: Value, key: Value, value: Value): void;
declare function $setKey(collection: Value, key: Value, same: Value): void;
declare function $removeEntry(collection: Value, key: Value): boolean;
declare function $removeEntries(collection: Value): void;
declare function $spreadMath(f: Callback, list: List): number;
declare function $withValue(value: number, carrier: number): number;
declare function $typeError(message: string): Error;
declare function $probe(): boolean;
