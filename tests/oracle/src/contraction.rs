//! Contractions: drawing their labels, and their definition.

#![forbid(unsafe_code)]

use crate::array::Dense;
use crate::choices::Choices;
use crate::layout::{count, for_each_tuple};
use crate::terms::{product, sum};
use triot_core::ops::Semiring;

#[derive(Clone, Debug, PartialEq)]
pub struct Contraction {
    /// Those of the destination, and then of each source. All are letters.
    pub labels: Vec<Vec<u8>>,
    pub semiring: Semiring,
    /// The labels for einsum, if the call is to be made that way.
    pub text: Option<String>,
}

const LETTERS: &[u8] = b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

impl Contraction {
    /// One whose first source has this shape, and the shape of each operand.
    pub fn random(c: &mut Choices, first: &[usize]) -> (Self, Vec<Vec<usize>>) {
        let (mut lengths, mut operands) = (Vec::new(), vec![Vec::new(); 2]);
        for &len in first {
            let diagonal = lengths.iter().position(|&other| other == len).filter(|_| c.one_in(8));
            operands[1].push(diagonal.unwrap_or(lengths.len()));
            lengths.extend(diagonal.is_none().then_some(len));
        }
        let known = lengths.len();
        let terms = c.pick(&[100, 2000, 40_000]);
        let room = c.large.max(c.room(terms)) * 2 / count(first).max(1);
        let more = c.below(4).min(33 - known);
        lengths.extend(c.shape_of_rank(more, room.clamp(1, 600)));
        for _ in 0..c.pick(&[0, 1, 1, 1, 2, 3, 7]) {
            let mut labels = c.permutation(lengths.len());
            labels.retain(|&label| if label < known { c.one_in(2) } else { !c.one_in(4) });
            labels.truncate(32);
            operands.push(labels);
        }
        let mut kept = c.permutation(lengths.len());
        kept.retain(|label| operands.concat().contains(label) && !c.one_in(3) || c.one_in(150));
        kept.truncate(32);
        for labels in [&mut kept].into_iter().chain(&mut operands[2..]).filter(|_| c.one_in(2)) {
            labels.sort();
        }
        operands[0] = kept;

        let shapes =
            operands.iter().map(|labels| labels.iter().map(|&k| lengths[k]).collect()).collect();
        let mut labels: Vec<Vec<_>> =
            operands.iter().map(|labels| labels.iter().map(|&k| LETTERS[k]).collect()).collect();
        if c.one_in(25) {
            let operand = c.below(labels.len());
            let axis = c.below(labels[operand].len());
            labels[operand]
                .get_mut(axis)
                .into_iter()
                .for_each(|label| *label = LETTERS[c.below(5)]);
        }
        use Semiring::*;
        let semiring = c.pick(&[SumProduct, SumProduct, MaxProduct, MaxPlus, MinPlus, LogSumExp]);
        let text = c.one_in(3).then(|| {
            let terms: Vec<_> =
                labels.iter().map(|labels| String::from_utf8_lossy(labels)).collect();
            format!(
                "{}{}{}",
                terms[1..].join(c.pick(&[",", " , "])),
                c.pick(&["->", " -> "]),
                terms[0]
            )
        });
        (Self { labels, semiring, text }, shapes)
    }

    /// The values of a destination of this shape, or `None` if triot must refuse.
    pub fn run(&self, shape: &[usize], sources: &[Dense]) -> Option<Vec<f64>> {
        let (mut names, mut lengths) = (Vec::new(), Vec::new());
        let shapes = sources.iter().map(|source| &source.shape[..]);
        for (label, &len) in
            self.labels[1..].iter().zip(shapes).flat_map(|(labels, shape)| labels.iter().zip(shape))
        {
            match names.iter().position(|name| name == label) {
                Some(known) if lengths[known] != len => return None,
                Some(_) => {}
                None => {
                    names.push(*label);
                    lengths.push(len);
                }
            }
        }
        let place = |label: &u8| names.iter().position(|name| name == label);
        let places: Vec<Vec<_>> = self
            .labels
            .iter()
            .map(|labels| labels.iter().map(place).collect())
            .collect::<Option<_>>()?;
        let fits = |(axis, &k): (usize, &usize)| {
            lengths[k] == shape[axis] && !places[0][..axis].contains(&k)
        };
        if names.len() > 32 || !places[0].iter().enumerate().all(fits) {
            return None;
        }
        let mut terms = vec![Vec::new(); count(shape)];
        for_each_tuple(&lengths, |tuple| {
            let flat =
                |places: &[usize]| places.iter().fold(0, |flat, &k| flat * lengths[k] + tuple[k]);
            let factors = sources
                .iter()
                .zip(&places[1..])
                .map(|(source, places)| source.values[flat(places)]);
            terms[flat(&places[0])].push(product(self.semiring, factors));
        });
        terms.iter().map(|terms| sum(self.semiring, terms)).collect()
    }
}

/// Any string as labels, for sources of any rank. Whatever is accepted must be what its letters say.
pub fn any_text(c: &mut Choices) {
    use triot_core::ops::owned::einsum;
    const PIECES: [&str; 14] =
        ["a", "b", "c", "B", ",", ",", "->", "->", " ", "...", ".", "-", ">", "é"];
    let mut text: String = (0..c.below(12)).map(|_| c.pick(&PIECES)).collect();
    if c.one_in(20) {
        text.insert_str(0, &"a".repeat(c.below(40)));
    }
    let ones = |rank| triot_core::Tensor::filled(&vec![2; rank], 1.0).unwrap();
    let plain = text.replace(' ', "");
    let (terms, result) = plain.split_once("->").map_or((&*plain, None), |(a, b)| (a, Some(b)));
    let letters = |term: &str| term.bytes().filter(u8::is_ascii_alphabetic).collect::<Vec<_>>();
    let unnamed = |term: &str| usize::from(term.contains("..."));
    let sources: Vec<_> =
        terms.split(',').map(|term| ones((letters(term).len() + unnamed(term)).min(12))).collect();

    let is_term =
        |term: &str| term.replacen("...", "", 1).bytes().all(|byte| byte.is_ascii_alphabetic());
    let named = letters(terms);
    let times = |letter: &u8, among: &[u8]| among.iter().filter(|&other| other == letter).count();
    let kept = result.map_or_else(
        || named.iter().copied().filter(|letter| times(letter, &named) == 1).collect(),
        letters,
    );
    let valid = sources.len() <= 8
        && terms.split(',').all(|term| is_term(term) && letters(term).len() + unnamed(term) <= 12)
        && result.is_none_or(|result| is_term(result) && unnamed(result) >= unnamed(terms))
        && kept.iter().all(|letter| times(letter, &kept) == 1 && named.contains(letter));
    let too_long = terms.split(',').any(|term| unnamed(term) == 1 && letters(term).len() == 12);
    let outcome = einsum(&text, &sources, Semiring::SumProduct);
    assert!(too_long || outcome.is_ok() == valid, "{text:?}");
    if let Some(table) = outcome.ok().filter(|_| valid) {
        let summed =
            b"abcB".iter().filter(|letter| named.contains(letter) && !kept.contains(letter));
        let wanted = vec![f64::from(1 << summed.count()); 1 << (kept.len() + unnamed(terms))];
        assert_eq!(table.as_slice(), wanted, "{text:?}");
    }
}
