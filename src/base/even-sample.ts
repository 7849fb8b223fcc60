/** The most points that a picture can show. */
export const MAX_POINTS = 1200;

/** An even sample of a stream of unknown length: when it is full, every second item is dropped. */
export class EvenSample<Item> {
  items: Item[] = [];
  count = 0;
  private stride = 1;

  add(item: Item): void {
    if (this.count++ % this.stride !== 0) return;
    if (this.items.push(item) <= MAX_POINTS) return;
    this.items = this.items.filter((_, i) => i % 2 === 0);
    this.stride *= 2;
  }
}
