//! The matrix steps that electrostatics and magnetics share.

use nalgebra::{ComplexField, DMatrix, DVector};

use super::{Complex64, Solved, Unsolvable};

pub type RealMatrix = DMatrix<f64>;
pub type ComplexMatrix = DMatrix<Complex64>;
pub type Phasors = DVector<Complex64>;

pub trait Entry: ComplexField<RealField = f64> + Copy {}
impl Entry for f64 {}
impl Entry for Complex64 {}

/// Builds a symmetric matrix, asking for each entry once: row by row, with `column <= row`.
pub fn symmetric<T: Entry>(size: usize, mut entry: impl FnMut(usize, usize) -> T) -> DMatrix<T> {
    let mut entries = vec![T::zero(); size * size];
    for row in 0..size {
        for column in 0..=row {
            let value = entry(row, column);
            entries[row * size + column] = value;
            entries[column * size + row] = value;
        }
    }
    DMatrix::from_vec(size, size, entries)
}

pub fn to_complex(matrix: &RealMatrix) -> ComplexMatrix {
    let entries = matrix.as_slice().iter().map(Complex64::from);
    DMatrix::from_vec(matrix.nrows(), matrix.ncols(), entries.collect())
}

pub fn select<T: Entry>(matrix: &DMatrix<T>, rows: &[usize], columns: &[usize]) -> DMatrix<T> {
    DMatrix::from_fn(rows.len(), columns.len(), |row, column| {
        matrix[(rows[row], columns[column])]
    })
}

/// Kron reduction of a symmetric matrix: the rows from `keep` on are at zero voltage.
///
/// Pivoting is not needed, because the real and the imaginary part of a passive system are positive
/// definite.
pub fn kron_reduce<T: Entry>(mut matrix: DMatrix<T>, keep: usize) -> DMatrix<T> {
    let size = matrix.nrows();
    if keep == size {
        return matrix;
    }
    let entries = matrix.as_mut_slice();
    for pivot in (keep..size).rev() {
        let (earlier, pivot_column) = entries.split_at_mut(pivot * size);
        let inverse = T::one() / pivot_column[pivot];
        for (index, column) in earlier.chunks_exact_mut(size).enumerate() {
            let factor = pivot_column[index] * inverse;
            for (entry, above) in column[..=index].iter_mut().zip(&*pivot_column) {
                *entry -= *above * factor;
            }
        }
    }
    symmetric(keep, |row, column| entries[row * size + column])
}

/// Puts wires in parallel. Wire `k < rows` leads row `k`; `row_of` names the row of every wire.
pub fn reduce_bundles<T: Entry>(
    mut matrix: DMatrix<T>,
    rows: usize,
    row_of: impl Fn(usize) -> usize,
) -> DMatrix<T> {
    let size = matrix.nrows();
    // Subtracting the leader's equation leaves a zero voltage, which Kron reduction removes.
    for wire in rows..size {
        let leader = row_of(wire);
        for other in 0..size {
            let shared = matrix[(other, leader)];
            matrix[(other, wire)] -= shared;
        }
        for other in 0..size {
            let shared = matrix[(leader, other)];
            matrix[(wire, other)] -= shared;
        }
    }
    kron_reduce(matrix, rows)
}

/// As `reduce_bundles`, for wires in any order.
pub fn reduce_unordered_bundles<T: Entry>(matrix: &DMatrix<T>, row_of: &[usize]) -> DMatrix<T> {
    let leads = |wire: usize| !row_of[..wire].contains(&row_of[wire]);
    let mut order: Vec<usize> = (0..row_of.len()).collect();
    order.sort_by_cached_key(|&wire| (!leads(wire), row_of[wire]));
    let rows = row_of.iter().max().map_or(0, |last| last + 1);
    reduce_bundles(select(matrix, &order, &order), rows, |at| row_of[order[at]])
}

/// Kron reduction to the rows `kept`, with the rows `removed` at zero voltage and all others
/// without current.
pub fn kron_reduce_rows<T: Entry>(
    matrix: &DMatrix<T>,
    kept: impl ExactSizeIterator<Item = usize>,
    removed: impl Iterator<Item = usize>,
) -> DMatrix<T> {
    let count = kept.len();
    let order: Vec<usize> = kept.chain(removed).collect();
    kron_reduce(select(matrix, &order, &order), count)
}

/// Solves `matrix · x = right`. nalgebra alone would answer for NaN and nearly singular input.
pub fn solve<T: Entry>(matrix: DMatrix<T>, right: &DMatrix<T>) -> Solved<DMatrix<T>> {
    if matrix.is_empty() {
        return Ok(right.clone());
    }
    let factors = matrix.lu();
    let pivots = factors.lu_internal().map_diagonal(|pivot| pivot.norm1());
    if pivots.min() <= 1e-15 * pivots.max() {
        return Err(Unsolvable);
    }
    factors
        .solve(right)
        .filter(|solution| solution.iter().all(|entry| entry.is_finite()))
        .ok_or(Unsolvable)
}

pub fn solve_phasors(matrix: ComplexMatrix, right: &Phasors) -> Solved<Phasors> {
    let right = ComplexMatrix::from_column_slice(right.len(), 1, right.as_slice());
    Ok(solve(matrix, &right)?.column(0).into_owned())
}

pub fn invert<T: Entry>(matrix: DMatrix<T>) -> Solved<DMatrix<T>> {
    let size = matrix.nrows();
    solve(matrix, &DMatrix::identity(size, size))
}

/// Inverts potential coefficients or capacitances. A matrix that is not positive definite has no
/// physical meaning.
pub fn invert_definite(mut matrix: RealMatrix) -> Solved<RealMatrix> {
    let size = matrix.nrows();
    let entries = matrix.as_mut_slice();
    // Loops of a known length are unrolled, which makes usual towers three times as quick.
    match size {
        3 => sweep(entries, &mut [0.0; 3]),
        4 => sweep(entries, &mut [0.0; 4]),
        5 => sweep(entries, &mut [0.0; 5]),
        6 => sweep(entries, &mut [0.0; 6]),
        7 => sweep(entries, &mut [0.0; 7]),
        8 => sweep(entries, &mut [0.0; 8]),
        _ => sweep(entries, &mut vec![0.0; size]),
    }?;
    Ok(matrix)
}

/// Inverts a symmetric matrix in place by the sweep operator. `pivot_column` is room for a column.
#[inline(always)]
fn sweep(entries: &mut [f64], pivot_column: &mut [f64]) -> Solved<()> {
    let size = pivot_column.len();
    let entries = &mut entries[..size * size];
    for pivot in 0..size {
        pivot_column.copy_from_slice(&entries[pivot * size..][..size]);
        let inverse = 1.0 / pivot_column[pivot];
        if !(inverse > 0.0 && inverse.is_finite()) {
            return Err(Unsolvable);
        }
        for (column, shared) in entries.chunks_exact_mut(size).zip(&*pivot_column) {
            let factor = shared * inverse;
            for (entry, source) in column.iter_mut().zip(&*pivot_column) {
                *entry -= source * factor;
            }
            column[pivot] = factor;
        }
        let own_column = &mut entries[pivot * size..][..size];
        for (entry, source) in own_column.iter_mut().zip(&*pivot_column) {
            *entry = source * inverse;
        }
        own_column[pivot] = -inverse;
    }
    // The sweeps leave the negated inverse, and round its two triangles differently.
    for row in 0..size {
        for column in 0..=row {
            let value = -entries[row * size + column];
            entries[row * size + column] = value;
            entries[column * size + row] = value;
        }
    }
    Ok(())
}

/// The admittance or capacitance matrix that remains when the currents or charges must sum to zero.
pub fn without_return<T: Entry>(matrix: &DMatrix<T>) -> DMatrix<T> {
    let sums = matrix.column_sum();
    let total = sums.sum();
    symmetric(matrix.nrows(), |row, column| {
        matrix[(row, column)] - sums[row] * sums[column] / total
    })
}
