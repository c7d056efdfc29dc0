/** The type that this returns comes from narrowing. */
export const lengthOf = (text?: string) => (text == null ? "" : text); // nullish

export function isSame<T>(a: T, b: unknown): boolean {
  return a == (b as T); // differs
}

export const isBetween = (a: number, b: number, c: number) => a < b == c > (b); // same, fixed
