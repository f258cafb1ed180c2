//! Sums of products by fast Fourier transforms, for any rank.
//!
//! A block of the signal and a piece of the kernel are laid out alike, row after row, and taken as
//! two long sequences. Their cyclic correlation mixes rows only at outputs that are not kept. So one
//! transform of one axis does for all ranks, and only the block's whole length is rounded up.

mod block;
mod choice;
mod cost;
mod line;
mod passes;
mod roots;
mod scales;
mod transform;

pub(super) use choice::Blocks;

use super::array::{Array, ArrayMut, Operands};
use super::border::Border;
use super::spans::{Axes, KERNEL, OUT, Positions, Region, SIGNAL, Spans, take_digit};
use crate::cpu::Vectors;
use crate::element::Float;
use crate::engine::reduce::largest_magnitudes;
use crate::plan::part_of;
use crate::view::RawView;
use crate::workers::Workers;
use alloc::vec::Vec;
use block::{needed_taps, period, pieces, tiles};
use choice::memory_limit;
use core::ops::Range;
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};
use passes::{Multiply, Scale};
use rustfft::FftNum;
use rustfft::num_complex::Complex;
use scales::Scales;
use std::sync::Mutex;
use transform::{Transform, Workspace, parts};

/// Sets all outputs, or gives `None` if memory is short or a result may not be finite.
///
/// # Safety
///
/// See `ops::raw`, for the views of the spans, whose elements are `f32` or `f64`.
pub(super) unsafe fn run(blocks: &Blocks, vectors: Vectors, workers: &Workers) -> Option<()> {
    // SAFETY: passed on to the caller.
    unsafe {
        match blocks.spans.views[OUT].geometry.size {
            4 => run_as::<f32>(blocks, vectors, workers),
            _ => run_as::<f64>(blocks, vectors, workers),
        }
    }
}

/// # Safety
///
/// As for [`run`], with elements of `T`.
unsafe fn run_as<T: Float + FftNum>(
    Blocks { spans, shape, cycles }: &Blocks,
    vectors: Vectors,
    workers: &Workers,
) -> Option<()> {
    let largest = [SIGNAL, KERNEL].map(|operand| {
        let mut largest = T::ZERO;
        let dst = &RawView::repeated(&raw mut largest);
        // SAFETY: a repeated destination reduces every axis, and neither operand is empty.
        unsafe { largest_magnitudes::<T>(dst, spans.views[operand], workers) };
        largest
    });
    let scales = Scales::new(largest, spans.count(KERNEL))?;
    let transform = &Transform::<T>::new(*shape, vectors)?;
    let job = Job { spans, transform, vectors, pieces: pieces(spans), scales };
    let (len, tiles, work) = (job.len(), tiles(spans), *cycles as usize);
    let mut count = workers.parts(work).min(tiles).min(memory_limit(spans) / (2 * len)).max(1);

    // One allocation, which an allocator is likeliest to keep for the next call.
    const LINE: usize = 64;
    let shared_len = if job.pieces == 1 { len } else { 0 };
    let total = |count| shared_len + count * job.room_len();
    let mut memory = Vec::<Complex<T>>::new();
    if memory.try_reserve_exact(total(count) + LINE).is_err() {
        // Fewer threads give the same bits, and the direct method does not.
        count = 1;
        memory.try_reserve_exact(total(count) + LINE).ok()?;
    }
    let skipped = memory.as_ptr().align_offset(LINE).min(LINE);
    memory.resize(skipped + total(count), Complex::default());
    let (spectrum, rooms) = memory[skipped..].split_at_mut(shared_len);

    if job.pieces == 1 {
        let room = &mut job.room(&mut rooms[..job.room_len()]);
        // SAFETY: passed on to the caller. No output is used.
        unsafe {
            Operands::lend(spans, |operands| {
                job.transform_piece(&operands.kernel, &job.piece(0), spectrum, &mut room.block)
            })?;
        }
    }
    let (rooms, failed) =
        (Mutex::new(rooms.chunks_exact_mut(job.room_len())), AtomicBool::new(false));
    let part = |numbers: Range<usize>| {
        let room = &mut job.room(rooms.lock().ok()?.next()?);
        let [first, last] =
            [numbers.start, numbers.end - 1].map(|n| part_of(&(0..tiles), n, count));
        // SAFETY: passed on to the caller. Tiles are disjoint parts of the output.
        unsafe {
            Operands::lend(spans, |operands| {
                let mut tiles = (first.start..last.end).take_while(|_| !failed.load(Relaxed));
                tiles.try_for_each(|tile| job.tile(operands, tile, spectrum, room))
            })
        }
    };
    // SAFETY: each part has a room and tiles of its own.
    unsafe {
        workers
            .share(count, work, &|numbers| _ = failed.fetch_or(part(numbers).is_none(), Relaxed));
    }
    (!failed.into_inner()).then_some(())
}

struct Job<'a, T> {
    spans: &'a Spans<'a>,
    transform: &'a Transform<T>,
    vectors: Vectors,
    pieces: usize,
    scales: Scales<T>,
}

/// A sequence of numbers, and the means to transform it.
struct Block<'a, T> {
    numbers: &'a mut [T],
    space: Workspace<'a, T>,
}

/// The memory of one thread.
struct Room<'a, T> {
    block: Block<'a, T>,
    /// One row of a spectrum.
    line: &'a mut [Complex<T>],
    /// With several pieces: the spectrum of the current one, and the sum of the earlier products.
    piece: &'a mut [Complex<T>],
    sums: &'a mut [Complex<T>],
}

impl<T: Float + FftNum> Job<'_, T> {
    /// The terms of a spectrum.
    fn len(&self) -> usize {
        self.transform.rows * self.transform.columns
    }

    fn room_len(&self) -> usize {
        let blocks = if self.pieces == 1 { 1 } else { 3 };
        blocks * self.len() + self.transform.columns + self.transform.workspace_len()
    }

    fn room<'a>(&self, memory: &'a mut [Complex<T>]) -> Room<'a, T> {
        let (numbers, memory) = memory.split_at_mut(self.len());
        let (line, memory) = memory.split_at_mut(self.transform.columns);
        let (space, memory) = memory.split_at_mut(self.transform.workspace_len());
        let (piece, sums) = memory.split_at_mut(memory.len() / 2);
        let block = Block { numbers: parts(numbers), space: self.transform.workspace(space) };
        Room { block, line, piece, sums }
    }

    /// The taps of a piece, on each axis.
    fn piece(&self, mut number: usize) -> Axes<Positions> {
        let Spans { axes, border, .. } = self.spans;
        axes.iter()
            .map(|span| take_digit(&mut number, needed_taps(span, *border), span.taps))
            .collect()
    }

    /// Lends `work` the numbers of a block, as an array that starts where `region` does.
    fn as_array(
        &self,
        numbers: &mut [T],
        region: Region,
        work: &mut dyn FnMut(&mut ArrayMut<T>) -> Option<()>,
        like: &Array<T>,
    ) -> Option<()> {
        ArrayMut::packed(numbers, like, &|axis| self.period_from(axis, region(axis).start), work)
    }

    fn period_from(&self, axis: usize, start: isize) -> Positions {
        start..start + period(self.spans.span(axis), self.spans.border) as isize
    }

    /// Starts the transform of `region` of an operand.
    fn load(
        &self,
        (from, factor): (&Array<T>, T),
        border: Border,
        region: Region,
        to: &mut Block<T>,
    ) -> Option<()> {
        to.numbers.fill(T::ZERO);
        let within = &|axis| {
            let positions: Positions = region(axis);
            positions.start..positions.end.min(self.period_from(axis, positions.start).end)
        };
        self.as_array(
            to.numbers,
            region,
            &mut |block| block.copy_from(from, border, within),
            from,
        )?;
        self.scale(to.numbers, factor);
        self.transform.transform_columns(to.numbers, &mut to.space);
        Some(())
    }

    fn scale(&self, numbers: &mut [T], factor: T) {
        if factor != T::UNITY {
            self.vectors.run(Scale(numbers, factor));
        }
    }

    fn transform_piece(
        &self,
        kernel: &Array<T>,
        taps: &[Positions],
        spectrum: &mut [Complex<T>],
        block: &mut Block<T>,
    ) -> Option<()> {
        self.load((kernel, self.scales.kernel), Border::None, &|axis| taps[axis].clone(), block)?;
        for (row, line) in spectrum.chunks_exact_mut(self.transform.columns).enumerate() {
            self.transform.transform_row(block.numbers, row, line, &mut block.space);
        }
        Some(())
    }

    /// Sets one tile of outputs. `shared` is the kernel's spectrum, if that is one piece.
    fn tile(
        &self,
        Operands { out, signal, kernel }: &mut Operands<T>,
        mut number: usize,
        shared: &[Complex<T>],
        Room { block, line, piece, sums }: &mut Room<T>,
    ) -> Option<()> {
        let Self { spans, transform, vectors, pieces, scales } = *self;
        let axes = spans.axes.iter();
        let outputs: Axes<_> =
            axes.map(|span| take_digit(&mut number, span.all(OUT), span.tile)).collect();
        for number in 0..pieces {
            let taps = self.piece(number);
            if pieces > 1 {
                self.transform_piece(kernel, &taps, piece, block)?;
            }
            let reach = &|axis| spans.span(axis).reach(&outputs[axis], &taps[axis]);
            self.load((signal, self.scales.signal), spans.border, reach, block)?;
            let spectrum = if pieces > 1 { &**piece } else { shared };
            for (row, factors) in spectrum.chunks_exact(transform.columns).enumerate() {
                transform.transform_row(block.numbers, row, line, &mut block.space);
                vectors.run(Multiply { line, factors });
                let earlier = sums.chunks_exact_mut(transform.columns).nth(row).unwrap_or_default();
                if number > 0 {
                    line.iter_mut().zip(&*earlier).for_each(|(sum, &term)| *sum = *sum + term);
                }
                match number + 1 < pieces {
                    true => earlier.copy_from_slice(line),
                    false => transform.restore_row(block.numbers, row, line, &mut block.space),
                }
            }
        }
        transform.restore_columns(block.numbers, &mut block.space);
        self.scale(block.numbers, T::from_double(1.0 / self.len() as f64));
        scales.back.into_iter().for_each(|factor| self.scale(block.numbers, factor));
        let region = &|axis: usize| outputs[axis].clone();
        let unpack =
            &mut |block: &mut ArrayMut<T>| out.copy_from(block.as_array(), Border::None, region);
        self.as_array(block.numbers, region, unpack, signal)
    }
}
