export async function isAnswer(promise) {
  return await promise == 42; // same, fixed
}
