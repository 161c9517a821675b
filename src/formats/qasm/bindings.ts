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

  /** Hides what the open blocks have declared, until the function that it returns is called. */
  hideBlocks(): () => void {
    const shown = this.blocks.flatMap((block) =>
      Array.from(block.keys(), (name) => [name, this.get(name) as Value] as const),
    );
    const blocks = [...this.blocks];
    while (this.blocks.length > 0) this.leaveBlock();
    return () => {
      this.blocks.push(...blocks);
      for (const [name, value] of shown) this.visible.set(name, value);
    };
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
