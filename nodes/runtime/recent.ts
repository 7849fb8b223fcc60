/** A map that keeps at least its latest `size` entries, and at most twice as many. */
export class Recent<Value> {
  private newer = new Map<unknown, Value>();
  private older = new Map<unknown, Value>();

  constructor(private readonly size: number) {}

  get(key: unknown): Value | undefined {
    return this.newer.get(key) ?? this.older.get(key);
  }

  set(key: unknown, value: Value): Value {
    if (this.newer.size >= this.size) [this.older, this.newer] = [this.newer, new Map<unknown, Value>()];
    this.newer.set(key, value);
    return value;
  }
}
