/** A binary heap. It gives the item with the least key first, and among equal keys that with the least `tie`. */
export class PriorityQueue<Item> {
  private readonly keys: number[] = [];
  private readonly ties: number[] = [];
  private readonly items: Item[] = [];

  /** Infinity if the queue is empty. */
  get leastKey(): number {
    return this.keys.length > 0 ? this.keys[0] : Infinity;
  }

  /** Whether the queue has an item that would come out before one with this key and tie. */
  hasBefore(key: number, tie: number): boolean {
    return this.keys.length > 0 && this.isBefore(0, key, tie);
  }

  push(item: Item, key: number, tie = 0): void {
    let at = this.keys.length;
    for (let parent = (at - 1) >> 1; at > 0 && !this.isBefore(parent, key, tie); parent = (at - 1) >> 1) {
      this.put(at, this.items[parent], this.keys[parent], this.ties[parent]);
      at = parent;
    }
    this.put(at, item, key, tie);
  }

  /** The queue must not be empty. */
  pop(): Item {
    const { keys, ties, items } = this;
    const first = items[0];
    const size = keys.length - 1;
    let at = 0;
    for (let child = 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && this.isBefore(child + 1, keys[child], ties[child])) child++;
      if (!this.isBefore(child, keys[size], ties[size])) break;
      this.put(at, items[child], keys[child], ties[child]);
      at = child;
    }
    this.put(at, items[size], keys[size], ties[size]);
    keys.pop();
    ties.pop();
    items.pop();
    return first;
  }

  private isBefore(at: number, key: number, tie: number): boolean {
    return this.keys[at] < key || (this.keys[at] === key && this.ties[at] < tie);
  }

  private put(at: number, item: Item, key: number, tie: number): void {
    this.items[at] = item;
    this.keys[at] = key;
    this.ties[at] = tie;
  }
}
