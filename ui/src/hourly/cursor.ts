// Where a key takes the cursor in a grid, as in a spreadsheet.

export interface Place {
  row: number;
  column: number;
}

export interface Key {
  key: string;
  shiftKey: boolean;
}

/**
 * Nothing for a key that does not move it, or for Tab at either end, which leaves the grid. After a run of Tabs along
 * a row, Enter goes back to the column where the run began.
 */
export function moved({ key, shiftKey }: Key, from: Place, size: Place, runBegan?: number): Place | undefined {
  const step = shiftKey ? -1 : 1;
  const { row, column } = from;
  if (key === 'Tab') {
    const index = row * size.column + column + step;
    if (index < 0 || index >= size.row * size.column) return undefined;
    return { row: Math.floor(index / size.column), column: index % size.column };
  }
  const to = {
    Enter: { row: row + step, column: runBegan ?? column },
    ArrowDown: { row: row + 1, column },
    ArrowUp: { row: row - 1, column },
    ArrowRight: { row, column: column + 1 },
    ArrowLeft: { row, column: column - 1 },
    PageDown: { row: size.row - 1, column },
    PageUp: { row: 0, column },
  }[key];
  if (!to) return undefined;
  return to.row >= 0 && to.row < size.row && to.column >= 0 && to.column < size.column ? to : from;
}
