const UNITS = new Set(["g", "kg", "ml", "cup", "cups", "tsp", "pinch"]);

export default ({ scan }) => {
  const token = scan();
  if (token?.type !== "$undecided") return token;
  return { ...token, type: UNITS.has(token.text) ? "UNIT" : "WORD" };
};
