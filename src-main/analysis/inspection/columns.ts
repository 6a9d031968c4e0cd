const MOST_COLUMNS = 2048;

/** A series of any length in bounded memory: whenever it is full, neighbouring columns are merged. */
export class Columns<Column> {
  values: Column[] = [];
  itemsPerColumn = 1;
  readonly #merge: (earlier: Column, later: Column) => Column;
  #items = 0;

  constructor(merge: (earlier: Column, later: Column) => Column) {
    this.#merge = merge;
  }

  add(item: Column): void {
    if (this.#items === MOST_COLUMNS * this.itemsPerColumn) this.#halve();
    const startsColumn = this.#items++ % this.itemsPerColumn === 0;
    this.values.push(startsColumn ? item : this.#merge(this.values.pop()!, item));
  }

  #halve(): void {
    const { values } = this;
    this.values = Array.from({ length: values.length / 2 }, (_, index) =>
      this.#merge(values[2 * index]!, values[2 * index + 1]!),
    );
    this.itemsPerColumn *= 2;
  }
}
