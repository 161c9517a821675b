// A permutation is the list of its images: it takes point i to permutation[i].

export function identity(points: number): Int32Array {
  const permutation = new Int32Array(points);
  for (let point = 0; point < points; point++) permutation[point] = point;
  return permutation;
}

/** `first`, then `second`. */
export function compose(first: ArrayLike<number>, second: ArrayLike<number>): Int32Array {
  const product = new Int32Array(first.length);
  for (let point = 0; point < first.length; point++) product[point] = second[first[point]];
  return product;
}

export function invert(permutation: ArrayLike<number>): Int32Array {
  const inverse = new Int32Array(permutation.length);
  for (let point = 0; point < permutation.length; point++) inverse[permutation[point]] = point;
  return inverse;
}

/**
 * The one way to write a permutation as τ(1, y₁)·τ(2, y₂)·… with yₓ ≤ x: entry x is yₓ, and
 * yₓ = x stands for no transposition.
 */
export function decompose(permutation: ArrayLike<number>): Int32Array {
  const images = Int32Array.from(permutation);
  const sources = invert(images);
  for (let x = images.length - 1; x > 0; x--) {
    images[sources[x]] = images[x];
    sources[images[x]] = sources[x];
  }
  return images;
}
