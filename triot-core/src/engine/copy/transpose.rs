//! Transposing one small matrix, whose rows may lie anywhere.

use super::lanes::{ByteVector, LANE, SHORT_LANE, can_pick, has_two_lanes, padding};
use super::lanes::{load, load_short, store, store_short};
use super::{Bytes, DST, MAX_SIDE, SRC};
use crate::cpu::{Shuffling, prefetch, shuffle};
use crate::limits::CACHE_LINE;
use crate::nest::gather::{movers::exactly, with_mover};
use crate::nest::{Block, Loop, Table, copy_block};
use core::marker::PhantomData;
use fearless_simd::{Simd, u8x16, u8x32};

/// Element `j` of source row `i` goes to element `i` of destination row `j`. Rows are dense.
#[derive(Clone, Copy)]
pub(super) struct Matrix<'a> {
    pub to: *mut u8,
    pub from: *mut u8,
    /// The offset of each destination row from `to`.
    pub to_rows: &'a [isize],
    /// The offset of each source row from `from`.
    pub from_rows: &'a [isize],
    /// Whether to ask for the lines that come next, as they are not in a near cache.
    pub prefetch: bool,
}

/// Whether elements can be transposed in registers, in a matrix whose shorter side has `len`.
pub(super) fn fills_squares(size: usize, bytes: Bytes, len: usize) -> bool {
    bytes == Bytes::Plain && matches!(size, 1..=4 | 6 | 8) && len * size.next_power_of_two() >= LANE
}

impl Matrix<'_> {
    /// # Safety
    ///
    /// The rows must be disjoint, and made of elements of `size` bytes that hold what `bytes` says.
    #[inline]
    pub unsafe fn transpose(&self, size: usize, bytes: Bytes) {
        shuffle(Transpose { matrix: self, size, bytes });
    }
}

/// Copies a plane of 4-byte or 8-byte numbers, whose columns are dense in the destination and whose
/// rows in the source. A program that copies nothing else links only this much of the engine.
///
/// # Safety
///
/// The two must be disjoint elements of `T`, and neither side longer than [`MAX_SIDE`].
#[inline(never)]
pub unsafe fn transpose_numbers<T>(data: [*mut u8; 2], [columns, rows]: [Loop<2>; 2]) {
    struct Squares<'a, T>(Matrix<'a>, PhantomData<T>);

    impl<T> Shuffling for Squares<'_, T> {
        type Output = ();

        #[inline(always)]
        fn run<S: Simd>(self, simd: S) {
            // SAFETY: the matrix has been found to fill squares of this size.
            unsafe {
                if const { size_of::<T>() == 4 } {
                    widest_squares::<S, 4, 4>(simd, &self.0)
                } else {
                    widest_squares::<S, 8, 2>(simd, &self.0)
                }
            }
        }
    }
    if !fills_squares(size_of::<T>(), Bytes::Plain, columns.len.min(rows.len)) {
        let plane = Block::plane(&data, [columns.len, rows.len], [&columns.strides, &rows.strides]);
        // SAFETY: the block is the plane.
        return unsafe { copy_block(&plane, size_of::<T>()) };
    }
    let tables: [Table<1, MAX_SIDE>; 2] = [Table::along(&rows, DST), Table::along(&columns, SRC)];
    let [to_rows, from_rows] = tables.each_ref().map(|table| table.as_flattened());
    shuffle(Squares::<T>(
        Matrix { to: data[DST], from: data[SRC], to_rows, from_rows, prefetch: false },
        PhantomData,
    ));
}

/// Only [`Matrix::transpose`] makes one.
struct Transpose<'a> {
    matrix: &'a Matrix<'a>,
    size: usize,
    bytes: Bytes,
}

impl Shuffling for Transpose<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let Self { matrix, size, bytes } = self;
        let in_squares =
            fills_squares(size, bytes, matrix.to_rows.len().min(matrix.from_rows.len()));
        // SAFETY: every arm moves just the matrix's elements, and squares only where they fit.
        unsafe {
            match size {
                1 if in_squares => widest_squares::<S, 1, 16>(simd, matrix),
                2 if in_squares => widest_squares::<S, 2, 8>(simd, matrix),
                3 if in_squares && can_pick(simd) => widest_squares::<S, 3, 4>(simd, matrix),
                4 if in_squares => widest_squares::<S, 4, 4>(simd, matrix),
                6 if in_squares && can_pick(simd) => widest_squares::<S, 6, 2>(simd, matrix),
                8 if in_squares => widest_squares::<S, 8, 2>(simd, matrix),
                _ => elements(matrix, size),
            }
        }
    }
}

/// # Safety
///
/// As for [`Matrix::transpose`].
#[inline(always)]
unsafe fn elements(matrix: &Matrix, size: usize) {
    let Matrix { to, from, to_rows, from_rows, .. } = *matrix;
    // SAFETY: each way moves just the elements of the matrix, which have this size.
    unsafe {
        let done = match size {
            3 => padded::<4>(matrix, size),
            5..=7 => padded::<8>(matrix, size),
            9..=15 => padded::<16>(matrix, size),
            _ => [0; 2],
        };
        with_mover!(size, |mover| for (j, &to_row) in to_rows.iter().enumerate() {
            let (to, from) = (to.offset(to_row), from.add(j * size));
            let first = if j < done[0] { done[1] } else { 0 };
            for (i, &from_row) in (first..).zip(&from_rows[first..]) {
                mover(to.add(i * size), from.offset(from_row), size);
            }
        });
    }
}

/// Moves each element in one piece of `W` bytes, with the start of the next, which is overwritten
/// in its turn. That leaves out the last row and column. Gives the rows and columns done.
///
/// # Safety
///
/// As for [`Matrix::transpose`]. `W` must lie between the size and twice that.
#[inline(always)]
unsafe fn padded<const W: usize>(matrix: &Matrix, size: usize) -> [usize; 2] {
    let Matrix { to, from, to_rows, from_rows, .. } = *matrix;
    let (to_rows, _) = to_rows[..to_rows.len().saturating_sub(1)].as_chunks::<4>();
    let from_rows = &from_rows[..from_rows.len().saturating_sub(1)];
    // Four rows at a time share the loads of offsets.
    for (j, rows) in to_rows.iter().enumerate() {
        let (to, from) = (rows.map(|row| to.wrapping_offset(row)), from.wrapping_add(4 * j * size));
        for (i, &from_row) in from_rows.iter().enumerate() {
            for (r, to) in to.into_iter().enumerate() {
                // SAFETY: on both sides another element of the matrix follows.
                unsafe { exactly::<W>(to.add(i * size), from.offset(from_row).add(r * size), W) };
            }
        }
    }
    [4 * to_rows.len(), from_rows.len()]
}

/// # Safety
///
/// As for [`squares`] with one lane.
#[inline(always)]
unsafe fn widest_squares<S: Simd, const SIZE: usize, const K: usize>(simd: S, matrix: &Matrix) {
    // SAFETY: the matrix holds a square of either width.
    unsafe {
        if const { has_two_lanes::<S>() } && matrix.from_rows.len() >= 2 * K {
            squares::<S, u8x32<S>, SIZE, K>(simd, matrix);
        } else {
            squares::<S, u8x16<S>, SIZE, K>(simd, matrix);
        }
    }
}

/// Each lane of `K` vectors holds a square of `K` by `K` elements, which repeated perfect shuffles
/// transpose. The last squares on each side are pulled back to end with the matrix.
///
/// # Safety
///
/// The matrix must have plain elements of `SIZE` bytes, `K` columns and `K` rows per lane at least.
#[inline(always)]
unsafe fn squares<S: Simd, V: ByteVector<S>, const SIZE: usize, const K: usize>(
    simd: S,
    matrix: &Matrix,
) {
    let Matrix { to, from, to_rows, from_rows, .. } = *matrix;
    let (whole, rest) = to_rows.as_chunks::<K>();
    let last = to_rows.last_chunk::<K>().filter(|_| !rest.is_empty());
    let height = K * V::COUNT;
    for i in 0..from_rows.len().div_ceil(height) {
        let i = (i * height).min(from_rows.len() - height);
        let (lanes, _) = from_rows[i..][..height].as_chunks::<K>();
        // Copies of a few offsets stay in registers.
        let copies = [lanes[0], lanes[V::COUNT - 1]];
        let lanes = if K <= 4 { &copies } else { lanes };
        // SAFETY: rows `i..i + height` are inside the matrix, as are each square's columns.
        unsafe {
            let to = to.add(i * SIZE);
            // Larger squares take longer than their lines do to arrive.
            if K <= 4 && matrix.prefetch {
                let later = &from_rows[(i + height).min(from_rows.len() - height)..][..height];
                for (j, columns) in whole.iter().enumerate() {
                    let from = from.add(j * K * SIZE);
                    // Four squares side by side read one line of each row, so each asks for a quarter.
                    for &row in &later[j % 4 * height / 4..][..height.div_ceil(4)] {
                        prefetch(from.wrapping_offset(row));
                    }
                    for &row in columns {
                        prefetch(to.wrapping_offset(row).wrapping_add(CACHE_LINE + 2 * LANE - 1));
                    }
                    square::<S, V, SIZE, K>(simd, to, columns, from, lanes);
                }
            } else {
                for (j, columns) in whole.iter().enumerate() {
                    square::<S, V, SIZE, K>(simd, to, columns, from.add(j * K * SIZE), lanes);
                }
            }
            if let Some(columns) = last {
                square::<S, V, SIZE, K>(
                    simd,
                    to,
                    columns,
                    from.add((to_rows.len() - K) * SIZE),
                    lanes,
                );
            }
        }
    }
}

/// Elements of 3 and 6 bytes are padded while they are in registers.
///
/// # Safety
///
/// Each of the source's rows must hold `K` elements, and the destination's `K` for each lane.
#[inline(always)]
unsafe fn square<S: Simd, V: ByteVector<S>, const SIZE: usize, const K: usize>(
    simd: S,
    to: *mut u8,
    to_rows: &[isize; K],
    from: *const u8,
    from_rows: &[[isize; K]],
) {
    let is_short = K * SIZE == SHORT_LANE;
    let [pad, unpad] = const { padding(if K == 2 { 8 } else { 4 }) };
    let mut square = [V::splat(simd, 0); K];
    for (r, vector) in square.iter_mut().enumerate() {
        *vector = V::from_lanes(
            #[inline(always)]
            // SAFETY: these are bytes of a row of the source.
            |lane| unsafe {
                let from = from.offset(from_rows[lane][r]);
                if is_short { load_short(simd, from) } else { load(simd, from) }
            },
        );
        if is_short {
            *vector = vector.pick(simd, pad);
        }
    }
    // As a loop, this would not always be unrolled.
    square = perfect_shuffle(square);
    if K > 2 {
        square = perfect_shuffle(square);
    }
    if K > 4 {
        square = perfect_shuffle(square);
    }
    if K > 8 {
        square = perfect_shuffle(square);
    }
    for (r, &vector) in square.iter().enumerate() {
        let row = to_rows[r];
        // SAFETY: these are bytes of a row of the destination.
        unsafe {
            if is_short {
                let vector = vector.pick(simd, unpad);
                for lane in 0..V::COUNT {
                    store_short(vector.lane(lane), to.offset(row).add(lane * SHORT_LANE));
                }
            } else {
                store(vector, to.offset(row));
            }
        }
    }
}

#[inline(always)]
fn perfect_shuffle<S: Simd, V: ByteVector<S>, const K: usize>(old: [V; K]) -> [V; K] {
    let mut new = old;
    for r in 0..K / 2 {
        (new[2 * r], new[2 * r + 1]) = old[r].zip_lanes::<K>(old[r + K / 2]);
    }
    new
}
