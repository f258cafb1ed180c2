//! What a message says beyond an error's cause and place, in the same words for every language.

#![forbid(unsafe_code)]

use core::fmt;

/// Where a message goes. C does not take Rust's formatting, which costs a kilobyte of flash.
pub trait Words {
    /// Appends ASCII text.
    fn add(&mut self, text: &[u8]);

    /// Appends a number.
    fn add_number(&mut self, number: usize) {
        if number >= 10 {
            self.add_number(number / 10);
        }
        self.add(&[b'0' + (number % 10) as u8]);
    }

    /// Appends a number of things, such as `1 axis` or `2 axes`.
    fn add_count(&mut self, count: usize, one: &[u8], several: &[u8]) {
        self.add_number(count);
        self.add(b" ");
        self.add(if count == 1 { one } else { several });
    }
}

/// Lets `write` add words to a formatter.
pub(crate) fn display(f: &mut fmt::Formatter, write: impl FnOnce(&mut dyn Words)) -> fmt::Result {
    struct Formatted<'a, 'f>(&'a mut fmt::Formatter<'f>, fmt::Result);

    impl Words for Formatted<'_, '_> {
        fn add(&mut self, text: &[u8]) {
            let text = str::from_utf8(text).map_err(|_| fmt::Error);
            self.1 = self.1.and(text).and_then(|text| self.0.write_str(text));
        }
    }

    let mut words = Formatted(f, Ok(()));
    write(&mut words);
    words.1
}

/// How a message about shapes ends, if [`broadcast_would_help`].
pub const BROADCAST_HINT: &[u8] = b"; to repeat an array, broadcast it";

/// Whether two shapes differ, and would agree if the array of the first were broadcast. With
/// `both`, the other array may be broadcast as well.
#[cold]
pub fn broadcast_would_help(shape: &[usize], other: &[usize], both: bool) -> bool {
    let mut pairs = shape.iter().rev().zip(other.iter().rev());
    !shape.iter().eq(other)
        && (both || shape.len() <= other.len())
        && pairs.all(|(&own, &wanted)| own == wanted || own == 1 || both && wanted == 1)
}

/// What is wrong, where the kind of an error does not tell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Fault {
    /// The lengths say all that there is to say.
    #[default]
    Plain,
    /// The caller may have meant to broadcast.
    NotBroadcast,
    /// The lengths count the elements that a buffer has before the view's first.
    BeforeBuffer,
    /// The lengths count the terms of the labels, and the sources.
    TermCount,
    /// The lengths count an operand's axes, and its labels.
    LabelCount,
    /// The lengths are those of two axes with one label.
    LabelLength,
    TooManyLabels,
    LabelInNoSource,
    LabelRepeated,
    /// The result lacks `...`, and a source has axes without letters.
    NoDots,
    /// The letter is a byte that cannot stand where it does.
    Stray,
}

/// The details of an error that a hosted build keeps.
#[derive(Clone, Copy, Debug, Default)]
pub struct Details {
    /// What was found and what was needed. They are equal if there is nothing to tell.
    pub(crate) lengths: (u32, u32),
    pub(crate) fault: Fault,
    /// The label at fault, if labels are letters. Those that `...` stands for lie beyond ASCII.
    pub(crate) letter: Option<u8>,
}

impl Details {
    /// Ends a message. `number` is the label at fault, if labels are numbers.
    pub fn explain(&self, words: &mut dyn Words, number: Option<i32>) {
        let (found, needed) = (self.lengths.0 as usize, self.lengths.1 as usize);
        match self.fault {
            Fault::Plain | Fault::NotBroadcast | Fault::BeforeBuffer | Fault::LabelLength => {
                if found != needed {
                    words.add(b": ");
                    words.add_number(found);
                    words.add(b" where ");
                    words.add_number(needed);
                    words.add(b" is needed");
                }
            }
            _ => words.add(b": "),
        }
        match self.fault {
            Fault::Plain => {}
            Fault::NotBroadcast => words.add(BROADCAST_HINT),
            Fault::BeforeBuffer => words.add(b" as the offset"),
            Fault::TermCount => {
                words.add(b"the labels have ");
                words.add_count(found, b"term", b"terms");
                words.add(b" for ");
                words.add_count(needed, b"source", b"sources");
            }
            Fault::LabelCount => {
                words.add_count(needed, b"label", b"labels");
                words.add(b" for ");
                words.add_count(found, b"axis", b"axes");
            }
            Fault::LabelLength => {
                words.add(b" for ");
                self.name_label(words, number);
            }
            Fault::TooManyLabels => words.add(b"there are too many labels"),
            Fault::LabelInNoSource => {
                words.add(b"no source has ");
                self.name_label(words, number);
            }
            Fault::LabelRepeated => {
                words.add(b"the result repeats ");
                self.name_label(words, number);
            }
            Fault::NoDots => words.add(b"the result needs `...` for the axes without a letter"),
            Fault::Stray => match self.letter.unwrap_or(0) {
                b'.' => words.add(b"dots come as `...`, once in a term"),
                b'-' | b'>' => words.add(b"an arrow is `->`, and there is only one"),
                b',' => words.add(b"the result has only one term"),
                byte @ b'!'..=b'~' => {
                    words.add(&[b'`', byte, b'`']);
                    words.add(b" is not a letter");
                }
                byte => {
                    words.add(b"the byte ");
                    words.add_number(byte.into());
                    words.add(b" is not a letter of ASCII");
                }
            },
        }
    }

    fn name_label(&self, words: &mut dyn Words, number: Option<i32>) {
        match (self.letter, number) {
            (Some(letter @ ..0x80), _) => {
                words.add(b"the label ");
                words.add(&[b'`', letter, b'`']);
            }
            (Some(_), _) => words.add(b"an axis of `...`"),
            (None, Some(number)) => {
                words.add(if number < 0 { b"the label -" } else { b"the label " });
                words.add_number(number.unsigned_abs() as usize);
            }
            (None, None) => words.add(b"the label of that axis"),
        }
    }
}
