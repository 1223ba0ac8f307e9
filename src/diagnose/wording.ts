/** '1 bean', '5,000 beans'. */
export function counted(count: number, noun: string): string {
  // Not toLocaleString, whose first call costs more than the rest of a report.
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${count === 1 ? '' : 's'}`;
}
