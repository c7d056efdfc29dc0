export const post = "5";
