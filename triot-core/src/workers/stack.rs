//! How much stack triot's threads get. Rust's default of 2 MiB is less than C and Fortran kernels
//! have on the calling thread. Only the pages that are used take memory.

/// What a main thread usually has on Linux and macOS. Further threads get far less on macOS and musl.
const LEAST: usize = 8 << 20;

/// musl refuses more, at which older versions of Rust's library panic.
const MOST: usize = usize::MAX / 4;

/// The size for a user who has asked for `requested` bytes, unless no thread can have that.
pub(super) fn size(requested: usize) -> Option<usize> {
    let for_rust = std::env::var("RUST_MIN_STACK").ok().and_then(|text| text.parse().ok());
    let default = platforms().max(for_rust.unwrap_or(0)).clamp(LEAST, MOST);
    (requested <= MOST).then_some(requested.max(default))
}

/// The larger of what the main thread may use and what `pthread_create` gives.
#[cfg(unix)]
fn platforms() -> usize {
    use core::mem::MaybeUninit;

    /// Stands in for `ulimit -s unlimited`, under which `pthread_create` gives only 2 MiB.
    const UNLIMITED: usize = if usize::BITS < 64 { 32 << 20 } else { 256 << 20 };

    let (mut limit, mut for_threads) = (libc::rlimit { rlim_cur: 0, rlim_max: 0 }, 0);
    let mut attributes = MaybeUninit::uninit();
    // SAFETY: each call gets pointers to variables, and the attributes are used only once made.
    unsafe {
        libc::getrlimit(libc::RLIMIT_STACK, &mut limit);
        if libc::pthread_attr_init(attributes.as_mut_ptr()) == 0 {
            libc::pthread_attr_getstacksize(attributes.as_ptr(), &mut for_threads);
            libc::pthread_attr_destroy(attributes.as_mut_ptr());
        }
    }
    let finite = usize::try_from(limit.rlim_cur).ok().filter(|&bytes| bytes < isize::MAX as usize);
    finite.unwrap_or(UNLIMITED).max(for_threads)
}

/// What the program's header reserves for each of its threads, the main one included.
#[cfg(windows)]
fn platforms() -> usize {
    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn GetModuleHandleW(name: *const u16) -> *const u8;
    }
    const E_LFANEW: usize = 0x3c;
    /// After the signature and the file header, in the optional header of either width.
    const SIZE_OF_STACK_RESERVE: usize = 4 + 20 + 72;

    // SAFETY: the handle is the address of the program's image, whose headers stay mapped.
    unsafe {
        let image = GetModuleHandleW(core::ptr::null());
        let headers = image.add(image.add(E_LFANEW).cast::<u32>().read_unaligned() as usize);
        headers.add(SIZE_OF_STACK_RESERVE).cast::<usize>().read_unaligned()
    }
}

#[cfg(not(any(unix, windows)))]
fn platforms() -> usize {
    0
}
