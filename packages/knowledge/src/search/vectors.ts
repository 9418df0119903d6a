/** The dot product, which for unit vectors is their cosine. Four sums keep the processor's pipeline full. */
export function dot(left: Float32Array, right: Float32Array): number {
  let [a, b, c, d, at] = [0, 0, 0, 0, 0];
  for (const end = left.length - 3; at < end; at += 4) {
    a += (left[at] as number) * (right[at] as number);
    b += (left[at + 1] as number) * (right[at + 1] as number);
    c += (left[at + 2] as number) * (right[at + 2] as number);
    d += (left[at + 3] as number) * (right[at + 3] as number);
  }
  for (; at < left.length; at++) a += (left[at] as number) * (right[at] as number);
  return a + b + c + d;
}

/** The vector scaled to length 1. A zero vector stays zero, and so is similar to nothing. */
export function unit(values: ArrayLike<number>): Float32Array {
  const vector = new Float32Array(values);
  const length = Math.sqrt(dot(vector, vector)) || 1;
  for (let at = 0; at < vector.length; at++) vector[at] = (vector[at] as number) / length;
  return vector;
}
