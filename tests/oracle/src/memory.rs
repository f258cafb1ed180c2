//! Buffers that fault at the first access beyond one of their ends.

use std::ops::Range;
use std::ptr::null_mut;

pub fn page_size() -> usize {
    // SAFETY: the call only reads a setting.
    unsafe { libc::sysconf(libc::_SC_PAGESIZE) as usize }
}

/// Zeroed bytes, flush against an unreadable page. Under the fuzzer they come from the heap, where
/// AddressSanitizer guards both ends.
pub struct Buffer {
    start: *mut u8,
    len: usize,
    mapping: Range<*mut u8>,
}

impl Buffer {
    pub fn new(len: usize, guard_the_start: bool) -> Self {
        if cfg!(fuzzing) {
            // SAFETY: any size may be asked for.
            let start = unsafe { libc::calloc(len, 1) }.cast();
            return Self { start, len, mapping: null_mut()..null_mut() };
        }
        let (page, flags) = (page_size(), libc::MAP_PRIVATE | libc::MAP_ANONYMOUS);
        let room = len.next_multiple_of(page);
        // SAFETY: the mapping is new, and has the room and a page on each side.
        unsafe {
            let base = libc::mmap(null_mut(), room + 2 * page, libc::PROT_NONE, flags, -1, 0);
            assert_ne!(base, libc::MAP_FAILED);
            let inside = base.add(page);
            // QEMU refuses a length of 0.
            assert!(
                room == 0 || libc::mprotect(inside, room, libc::PROT_READ | libc::PROT_WRITE) == 0
            );
            let start = inside.add(if guard_the_start { 0 } else { room - len }).cast();
            Self { start, len, mapping: base.cast()..base.add(room + 2 * page).cast() }
        }
    }

    pub fn start(&self) -> *mut u8 {
        self.start
    }

    pub fn bytes(&self) -> &[u8] {
        // SAFETY: the bytes are ours, and initialised.
        unsafe { std::slice::from_raw_parts(self.start, self.len) }
    }

    pub fn bytes_mut(&mut self) -> &mut [u8] {
        // SAFETY: as above.
        unsafe { std::slice::from_raw_parts_mut(self.start, self.len) }
    }

    /// Makes a page of a buffer that starts on one unreadable.
    ///
    /// # Safety
    ///
    /// The buffer's bytes must not be borrowed as a whole afterwards.
    pub unsafe fn forbid_page(&mut self, number: usize) {
        let page = page_size();
        assert!((number + 1) * page <= self.len);
        // SAFETY: the page is ours.
        let outcome = unsafe { libc::mprotect(self.start.add(number * page).cast(), page, 0) };
        assert_eq!(outcome, 0);
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        let Range { start, end } = self.mapping;
        // SAFETY: each arm frees what `new` got in the same way.
        unsafe {
            if start.is_null() {
                libc::free(self.start.cast());
            } else {
                libc::munmap(start.cast(), end.addr() - start.addr());
            }
        }
    }
}
