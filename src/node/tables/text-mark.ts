// A spreadsheet runs a cell that begins with =, +, - or @ as a formula, even in quotes, unless an apostrophe leads it.

export function withTextMark(text: string): string {
  return /^['\s]*[=+\-@]/.test(text) ? `'${text}` : text;
}

export function withoutTextMark(cell: string): string {
  return cell.replace(/^'(?=['\s]*[=+\-@])/, '');
}
