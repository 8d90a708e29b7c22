/** Merges lists so that each keeps its order and all are equally far along. `size` need only be about right. */
export function* interleave<Item>(
  lists: { size: number; units(): Iterable<Item> }[],
): Generator<[Item, number]> {
  const queues = new Set(
    lists.map((list, index) => ({
      index,
      size: list.size,
      taken: 0,
      items: list.units()[Symbol.iterator](),
    })),
  );
  while (queues.size > 0) {
    const queue = [...queues].reduce((a, b) => (b.taken / b.size < a.taken / a.size ? b : a));
    const next = queue.items.next();
    queue.taken++;
    if (next.done) queues.delete(queue);
    else yield [next.value, queue.index];
  }
}
