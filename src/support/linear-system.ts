/** Gaussian elimination in place, on the upper triangle of a positive definite matrix of `size` rows. */
export function factorise(matrix: Float64Array, size: number): void {
  for (let pivot = 0; pivot < size; pivot++) {
    for (let row = pivot + 1; row < size; row++) {
      const factor = matrix[pivot * size + row] / matrix[pivot * size + pivot];
      if (factor === 0) continue;
      for (let column = row; column < size; column++)
        matrix[row * size + column] -= factor * matrix[pivot * size + column];
    }
  }
}

/** Overwrites `vector` with the solution, given the matrix as `factorise` left it. */
export function substitute(matrix: Float64Array, vector: Float64Array): void {
  const size = vector.length;
  for (let pivot = 0; pivot < size; pivot++) {
    for (let row = pivot + 1; row < size; row++)
      vector[row] -= (matrix[pivot * size + row] / matrix[pivot * size + pivot]) * vector[pivot];
  }
  for (let row = size - 1; row >= 0; row--) {
    for (let column = row + 1; column < size; column++)
      vector[row] -= matrix[row * size + column] * vector[column];
    vector[row] /= matrix[row * size + row];
  }
}
