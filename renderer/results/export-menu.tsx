export function ExportMenu(_: { runIds: number[] }): null {
  return null;
}
