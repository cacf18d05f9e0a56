/** "Name", or else "Name (2)", "Name (3)"… A number in the title itself stays: a copy of "IEEE 118" is not "IEEE 119". */
export function uniqueName(wanted: string, taken: readonly { name: string }[]): string {
  const names = new Set(taken.map(({ name }) => name));
  const stem = wanted.replace(/ \(\d{1,3}\)$/, "");
  let name = wanted;
  for (let count = 2; names.has(name); count++) name = `${stem} (${count})`;
  return name;
}
