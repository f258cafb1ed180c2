//! A user's program.

use triot_core::{Error, View, over};

fn main() -> Result<(), Error> {
    let matrix = View::new(&[1, 2, 3, 4, 5, 6], &[2, 3])?;
    assert_eq!(over(&[2, 2], (&matrix,))?.fold(0, |sum, (x,)| sum + x), 12);
    Ok(())
}
