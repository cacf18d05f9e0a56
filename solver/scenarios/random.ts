/** Uniform numbers strictly between 0 and 1. */
export type Random = () => number;

function scramble(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

function hash(text: string, start: number): number {
  let word = start;
  for (let k = 0; k < text.length; k++) word = scramble(word + text.charCodeAt(k));
  return word;
}

/**
 * Returns a generator (sfc32) for each draw of one named quantity. Each quantity has its own stream,
 * so adding a fleet or changing an outage rate leaves everything else in the draws as it was.
 */
export function randomStream(name: string): (draw: number) => Random {
  const [first, second] = [hash(name, 1), hash(name, 0x9e3779b9)];
  return (draw) => {
    let [a, b, c, counter] = [first, second, scramble(draw + 1), 1];
    const next = (): number => {
      const word = (a + b + counter++) | 0;
      a = b ^ (b >>> 9);
      b = (c + (c << 3)) | 0;
      c = (((c << 21) | (c >>> 11)) + word) | 0;
      return ((word >>> 0) + 0.5) / 2 ** 32;
    };
    // Neighbouring draws start from similar states, which these rounds mix apart.
    for (let round = 0; round < 12; round++) next();
    return next;
  };
}

/** Box and Muller's transform. */
export function standardNormal(random: Random): number {
  return Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
}
