/** Names that are visible until the end of the block that declares them. */
export class Bindings<Value> {
  private readonly visible = new Map<string, Value>();
  /** For each open block, the names it has declared and what they hide. */
  private readonly blocks: Map<string, Value | undefined>[] = [];

  get(name: string): Value | undefined {
    return this.visible.get(name);
  }

  /** False if the innermost block, or outside all blocks the program, has that name already. */
  declare(name: string, value: Value): boolean {
    const block = this.blocks.at(-1);
    if ((block ?? this.visible).has(name)) return false;
    block?.set(name, this.visible.get(name));
    this.visible.set(name, value);
    return true;
  }

  enterBlock(): void {
    this.blocks.push(new Map());
  }

  leaveBlock(): void {
    for (const [name, hidden] of this.blocks.pop() ?? []) {
      if (hidden === undefined) this.visible.delete(name);
      else this.visible.set(name, hidden);
    }
  }
}
