//! Programs that the compiler must refuse, since the unsafe code relies on it. Each pair differs in
//! one place, and its first half compiles, so the second cannot be failing for another reason.

macro_rules! pairs {
    ($($(#[$attribute:meta])* $name:ident: $before:literal [$accepted:literal | $refused:literal] $after:literal;)*) => {$(
        $(#[$attribute])*
        #[doc = concat!("```no_run\nuse triot_core::*;\n", $before, $accepted, $after, "\n```")]
        #[doc = concat!("```compile_fail\nuse triot_core::*;\n", $before, $refused, $after, "\n```")]
        mod $name {}
    )*};
}

pairs! {
    one_view_is_not_written_and_read:
        "let mut x = Tensor::filled(&[2], 0).unwrap(); over(&[2], (" ["&x" | "&mut x"] ", &x));";
    a_shared_view_is_not_written:
        "let mut x = [0]; let x = " ["ViewMut" | "View"] "::new(&mut x, &[1]).unwrap();
        over(&[1], (x,)).unwrap().for_each(|(x,)| *x = 1);";
    a_view_does_not_outlive_its_data:
        "let data = vec![0]; let view = View::new(&data, &[1]).unwrap();" ["" | "drop(data);"]
        "view.get(&[0]);";
    a_kept_reference_keeps_its_array_borrowed:
        "let (mut x, mut kept) = (Tensor::filled(&[2], 0).unwrap(), Vec::new());
        over(&[2], (&mut x,)).unwrap().for_each(|(x,)| kept.push(x));" ["" | "x.get(&[0]);"]
        "*kept[0] = 1;";
    an_index_tuple_is_not_kept:
        "let mut kept = Vec::new(); over(&[2], ()).unwrap().enumerate(|index, ()| kept.push("
        ["index.to_vec()" | "index"] "));";
    an_accumulator_is_not_kept:
        "let (mut x, mut kept) = (Tensor::filled(&[], 0).unwrap(), Vec::new());
        over(&[2], ()).unwrap().accumulate(&mut x, &[0], |x, ()| kept.push(" ["*x" | "x"] "));";
    a_mutable_lane_is_lent_once:
        "fn twice(mut x: Lane<&mut u8>) { let _ = (x.iter(), x." ["iter" | "iter_mut"] "()); }";
    a_mutable_view_is_not_cloned:
        "fn copy(x: &" ["View" | "ViewMut"] "<u8>) { let _: View<u8> = (*x).clone().into(); }";
    a_mutable_view_is_not_broadcast:
        "fn spread(x: " ["View" | "ViewMut"] "<u8>) { x.broadcast(&[2]); }";
    a_mutable_view_is_consumed_by_its_operations:
        "fn flip(mut x: ViewMut<u8>) { let _ = x" [".view_mut()" | ""] ".flip(0); x.get(&[0]); }";
    a_traversal_runs_once:
        "let job = over(&[2], ()).unwrap();" ["" | "job.for_each(drop);"] "job.for_each(drop);";
    a_mutable_view_is_invariant:
        "type Either<'a, T> = " ["View" | "ViewMut"] "<'a, T>;
        fn shorten<'a>(x: Either<'a, &'static str>) -> Either<'a, &'a str> { x }";
    a_view_of_cells_is_not_sent:
        "fn send<T: Send>() {} send::<" ["ViewMut" | "View"] "<std::cell::Cell<u8>>>();";
    a_mutable_view_of_cells_is_not_shared:
        "fn share<T: Sync>() {} share::<ViewMut<" ["u8" | "std::cell::Cell<u8>"] ">>();";
    a_mutable_view_of_counted_pointers_is_not_sent:
        "fn send<T: Send>() {} send::<ViewMut<std::" ["sync::Arc" | "rc::Rc"] "<u8>>>();";
    a_part_over_cells_is_not_sent:
        "fn send(_: impl Send) {} let mut x = Tensor::filled(&[2], std::cell::Cell::new(0)).unwrap();
        send(over(&[2], (" ["&mut x" | "&x"] ",)).unwrap().split(2).unwrap().next());";
    #[cfg(feature = "rayon")]
    threads_do_not_share_cells:
        "let mut x = Tensor::filled(&[2], std::cell::Cell::new(0)).unwrap(); over(&[2], ("
        ["&mut x" | "&x"] ",)).unwrap().parallel(Workers::threads(2)).for_each(drop);";
    #[cfg(feature = "rayon")]
    a_parallel_kernel_does_not_change_what_it_captures:
        "let mut visits = 0; over(&[2], ()).unwrap()" ["" | ".parallel(Workers::threads(2))"]
        ".for_each(|()| visits += 1);";
    #[cfg(feature = "rayon")]
    a_parallel_kernel_does_not_capture_cells:
        "let cell = std::cell::Cell::new(0); over(&[2], ()).unwrap()"
        ["" | ".parallel(Workers::threads(2))"] ".for_each(|()| cell.set(1));";
    #[cfg(feature = "rayon")]
    a_parallel_state_can_be_sent:
        "over(&[2], ()).unwrap().parallel(Workers::threads(2)).fold(|| std::"
        ["sync::Arc" | "rc::Rc"] "::new(0), |state, ()| state, |a, _| a);";
}
