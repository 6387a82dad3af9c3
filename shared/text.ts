/** A text without what editors and managers change by themselves: the BOM and the line ends. */
export function normalised(text: string): string {
  return text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
}
